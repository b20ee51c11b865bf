using CropLang.Compiler.Diagnostics;
using CropLang.Solver;
using CropLang.Solver.Core;
using CropLang.Solver.Methods;
using CropLang.Solver.Trees;

namespace CropLang;

/// <summary>Finds the best plan for a model, and a bound that shows how good it is.</summary>
public static class CropSolver
{
    /// <summary>The names that <see cref="SolveOptions.Method"/> takes.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. MethodTable.ByName.Keys.Union(TreeMethods.ByName.Keys)];

    /// <summary>
    /// Solves a model. Cancelling ends the search as the time limit does: the best plan so far is returned.
    /// <paramref name="progress"/> is called from the solver's threads, one call at a time.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="UnfitMethodException">The chosen method cannot take this model.</exception>
    /// <exception cref="ModelException">The objective has no limit, which can happen under <c>count any</c>.</exception>
    public static SolveResult Solve(CropModel model, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Gap, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.ClusterSize, 1);
        if (!Methods.Contains(options.Method))
            throw new ArgumentException($"There is no method '{options.Method}'; choose from {string.Join(", ", Methods)}.", nameof(options));
        var hasTrees = model.Lowered.Layout is not null;
        if (!(hasTrees ? TreeMethods.ByName : MethodTable.ByName).TryGetValue(options.Method, out var method))
            throw new UnfitMethodException(hasTrees ? $"it has trees, which only these methods place: {string.Join(", ", TreeMethods.ByName.Keys)}" : "it has no trees to place");

        var run = new SolveRun(model, options, method, progress);
        var deadline = Deadline.After(options.TimeLimit.TotalSeconds, cancellation);
        var outcome = model.Lowered.IsRelaxation ? SparePlots.Solve(run, deadline) : run.Solve(model.Lowered, deadline, run.Report);
        return outcome.IsUnbounded ? throw new ModelException(SizeErrors.Unbounded(model.Bound.Objective!.Location)) : run.Finish(outcome);
    }

    /// <summary>
    /// Says why a model that <see cref="Solve"/> has proven infeasible has no plan. When the time is up or it is cancelled,
    /// the statements that it names still conflict, but some may be spare.
    /// </summary>
    public static Contradiction Diagnose(CropModel model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        return new Diagnosis(model, options, Deadline.After(options.TimeLimit.TotalSeconds, cancellation)).Run();
    }
}
