using System.Diagnostics;
using System.Globalization;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Trees;

namespace CropLang.Solver;

/// <summary>Where a solve stands, in costs.</summary>
/// <param name="Model">The lowered form that <paramref name="Best"/> belongs to.</param>
/// <param name="Best">The best solution, or null.</param>
/// <param name="Bound">No solution costs less.</param>
/// <param name="IsOptimal">Whether the bound meets the solution.</param>
/// <param name="IsUnbounded">Whether the cost falls without end.</param>
internal sealed record Outcome(LoweredModel Model, Solution? Best, double Bound, bool IsOptimal, bool IsUnbounded = false)
{
    public double Cost => Best?.Cost ?? double.PositiveInfinity;
}

/// <summary>One call of the solver: runs a method on lowered forms, reports progress, and has the final plan verified.</summary>
internal sealed class SolveRun(CropModel model, SolveOptions options, Action<Job> method, IProgress<SolveProgress>? progress)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private string pricing = "none";
    private volatile bool isFinished;

    public CropModel Model => model;

    public SolveOptions Options => options;

    public Outcome Solve(LoweredModel lowered, Deadline deadline, Action<Outcome>? onChange)
    {
        // Not disposed: a thread that HiGHS still holds may report to the scoreboard later.
        var stop = new CancellationTokenSource();
        using var link = deadline.Token.Register(stop.Cancel);
        Outcome Read(Scoreboard board) => new(lowered, board.Best, board.Bound, board.IsOptimal, board.IsUnbounded);

        var problem = new Problem(lowered);
        var kernels = new KernelSet(lowered.Graphs);
        var job = new Job(
            problem, new Scoreboard(problem, options.Gap, stop, board => onChange?.Invoke(Read(board))), kernels, deadline with { Token = stop.Token }, options.Threads, options.Seed)
        {
            Options = options,
            Source = ReferenceEquals(lowered, model.Lowered) ? model : null,
        };
        try
        {
            var isReady = PrepareKernels(job);
            if (options.Start is { } start && !job.Board.Offer(job.Board.Hint = StartPlan.Columns(job, model.Bound, start)) && lowered.Layout is not null)
                new CropSubproblem(job).Solve(job, Column.SitesIn(job.Board.Hint), job.Deadline.Share(0.2));
            if (isReady && !job.Deadline.HasPassed)
                method(job);
        }
        finally
        {
            stop.Cancel();
        }

        pricing = kernels.Name == "interpreted" && options.Pricing == PricingMode.Generated ? pricing : kernels.Name;
        return Read(job.Board);
    }

    public void Report(Outcome outcome)
    {
        if (!isFinished)
            progress?.Report(new SolveProgress(ToObjective(outcome.Cost), ToObjective(outcome.Bound), clock.Elapsed));
    }

    public SolveResult Finish(Outcome outcome)
    {
        isFinished = true;
        if (outcome.Best is not { } best)
        {
            var status = double.IsPositiveInfinity(outcome.Bound) ? SolveStatus.Infeasible : SolveStatus.Unknown;
            return new SolveResult(status, null, null, ToObjective(outcome.Bound), options.Method, pricing, clock.Elapsed);
        }

        var plan = PlanBuilder.Build(model.Bound, outcome.Model, best);
        var verdict = PlanVerifier.Verify(model, plan);
        if (verdict.Objective is not { } objective)
            throw new InvalidOperationException($"The solver's plan fails the verifier: {verdict.Violations[0].Diagnostic.Message}");
        var size = Math.Abs(objective) + best.Columns.Sum(column => column.Rotation.Moves.Sum(move => Math.Abs(outcome.Model.Classes[column.Class].Costs[move])))
            + verdict.Breaches.Sum(breach => breach.Cost) + best.Trees.Sum(site => Math.Abs(outcome.Model.Layout!.TreeClasses[outcome.Model.Layout.TreeClassOf[site]].Cost));
        if (Math.Abs(objective - ToObjective(best.Cost)!.Value) > 1e-9 * (1 + size))
            throw new InvalidOperationException($"The solver values its plan at {ToObjective(best.Cost)}, and the verifier at {objective}.");

        var bound = best.Cost - outcome.Bound <= 1e-11 * (1 + size) ? Tidy(objective) : ToObjective(outcome.Bound);
        return new SolveResult(outcome.IsOptimal ? SolveStatus.Optimal : SolveStatus.Feasible, plan, Tidy(objective), bound, options.Method, pricing, clock.Elapsed)
        {
            Breaches = verdict.Breaches,
        };
    }

    // Drops the last digits, which are the noise of adding binary fractions.
    private static double Tidy(double value) => double.Parse(value.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;

    private double? ToObjective(double cost) => double.IsFinite(cost) ? Tidy(model.Bound.Objective is { Maximize: true } ? -cost : cost) : null;

    // False if the generated kernel is demanded and is not ready in time.
    private bool PrepareKernels(Job job)
    {
        if (options.Pricing == PricingMode.Interpreted || options.Method == "compact")
            return true;

        var isDemanded = options.Pricing == PricingMode.Generated;
        var generation = Task.Factory.StartNew(
            () => job.Kernels.Generate(KernelCache.Default, isPatient: !isDemanded, job.Deadline.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (isDemanded && !generation.IsCompleted && !job.Deadline.HasPassed)
            Task.WaitAny([generation], 10);
        if (isDemanded && !job.Deadline.HasPassed)
            generation.GetAwaiter().GetResult();
        return !isDemanded || generation.IsCompletedSuccessfully;
    }
}
