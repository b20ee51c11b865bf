using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>How the run of one worker ended. It was honest in any case.</summary>
internal enum WorkerRun
{
    NotBegun,
    Done,

    /// <summary>It is an exact search, and its work ran out before its proof.</summary>
    Unproven,
}

/// <summary>What one drawn model is put through.</summary>
internal static class Trials
{
    /// <summary>Runs a worker with as little help as it needs, whatever size of problem it pays on.</summary>
    public static WorkerRun OfWorker(CropModel model, double? truth, Worker worker, bool isLarge)
    {
        var mustProve = worker.Name is "master" or "diagram"
            || (worker.Name == "multipliers" && model.Lowered.Rows.Count == 0);
        var hasBegun = false;
        void Run(Job job)
        {
            hasBegun = true;
            worker.Run(job);
        }

        void Method(Job job)
        {
            Prepare(job, worker);
            Scheduler.Run(job with { Problem = Tightening.Of(job.Problem) }, worker.AppliesTo(job.Problem) ? [worker with { Run = Run }] : []);
        }

        var options = Steady with { WorkLimit = mustProve ? Steady.WorkLimit : 0.02, TakesAllForLarge = isLarge };
        var result = new SolveRun(model, options, null).Solve(Method, CancellationToken.None);
        AssertHonest(truth, model, result);
        var isProven = result.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
        if (mustProve && !isProven)
            return WorkerRun.Unproven;
        return hasBegun ? WorkerRun.Done : WorkerRun.NotBegun;
    }

    /// <summary>Brute force reaches three plots. Beyond that, plans for the model under a cap are the witnesses.</summary>
    /// <returns>How the solve ended; null if the objective has no limit.</returns>
    public static SolveStatus? WithoutACap(string text, bool isPlain)
    {
        var model = Compile(text);
        var brief = Steady with { WorkLimit = 0.3 };
        double? Within(int land, SolveOptions options) =>
            CropSolver.Solve(Compile($"{text}require land <= {land}\n"), options).Objective;

        // Rules that hold plot by plot outside the graph may leave the plans with many plots without a bound.
        var mustProve = isPlain && !model.Lowered.IsRelaxation;
        var sign = model.Bound.Objective!.Maximize ? -1 : 1;
        if (SolveOrUnbounded(model, mustProve ? Steady : brief) is not { } result)
        {
            bool GainsNothing(SolveOptions options) => sign * (Within(10, options) - Within(60, options)) <= 0;
            Assert.False(isPlain && GainsNothing(brief) && GainsNothing(Steady), "More plots gain nothing.");
            return null;
        }

        var isProven = result.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
        Assert.True(isProven || !mustProve, $"It ends {result.Status}.");
        foreach (var known in new[] { BruteForce.Best(model), Within(12, brief) }.OfType<double>())
        {
            Assert.NotEqual(SolveStatus.Infeasible, result.Status);
            Assert.False(sign * (result.Bound - known) > Slack(model, known), $"{result.Bound} cuts off {known}.");
        }

        return result.Status;
    }

    // An improver needs a plan to start from, and some others a root.
    private static void Prepare(Job job, Worker worker)
    {
        if (worker.StartsWhen(job.Board))
            return;
        if (job.Problem.HasTrees)
        {
            Workers.CropsOf(job).Solve(job, [], job.Budget.Share(0.3));
            return;
        }

        new FirstPlanSearch(job).Run(job.Budget.Share(0.3));
        if (!job.Problem.HasUnlimitedClass)
            new AugmentedLagrangian(job).SolveRoot(job.Budget.Share(0.3), leastGain: 1);
        job.Board.HasRoot = true;
    }

    private static SolveResult? SolveOrUnbounded(CropModel model, SolveOptions options)
    {
        try
        {
            return CropSolver.Solve(model, options);
        }
        catch (ModelException error) when (error.Diagnostic.Code == "CROP0402")
        {
            return null;
        }
    }
}
