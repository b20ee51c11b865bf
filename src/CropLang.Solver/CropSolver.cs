using CropLang.Solver;

namespace CropLang;

/// <summary>Finds the best plan for a model, and a bound that shows how good it is.</summary>
public static class CropSolver
{
    /// <summary>The names that <see cref="SolveOptions.Method"/> takes.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. MethodTable.All.Select(method => method.Name)];

    /// <summary>
    /// Solves a model. Cancelling ends the search as the time limit does: the best plan so far is returned.
    /// <paramref name="progress"/> is called from the solver's threads, one call at a time.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="UnfitMethodException">The chosen method cannot take this model.</exception>
    /// <exception cref="ModelException">Under <c>count any</c>, the objective has no limit.</exception>
    public static SolveResult Solve(
        CropModel model,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.WorkLimit ?? 0, 0, nameof(options.WorkLimit));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Gap, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.ClusterSize, 1);
        if (!Methods.Contains(options.Method))
        {
            throw new ArgumentException(
                $"There is no method '{options.Method}'; choose from {string.Join(", ", Methods)}.", nameof(options));
        }

        var method = MethodTable.For(options.Method, hasTrees: model.Lowered.Layout is not null);
        return new SolveRun(model, options, progress).Solve(method, cancellation);
    }

    /// <summary>
    /// Says why a model that <see cref="Solve"/> has proven infeasible has no plan. When the time is up or it is
    /// cancelled, the statements that it names still conflict, but some may be spare.
    /// </summary>
    public static Contradiction Diagnose(
        CropModel model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        return new Diagnosis(model, options, cancellation).Run();
    }
}
