using CropLang.Solver.Branching;
using CropLang.Solver.Core;
using CropLang.Solver.Cuts;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Master;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Methods;

/// <summary>One thread works on the bound and then on a proof; the others search for plans. A single thread does both in turn.</summary>
internal sealed class AutoMethod(Job job, Strategy strategy, bool isAlone)
{
    private const double Turn = 0.25;

    private readonly SearchPortfolio search = new(job);

    private Deadline Deadline => job.Deadline;

    public static void Run(Job job)
    {
        var strategy = Strategy.For(job.Problem);
        AutoMethod For(Job worker) => new(worker, strategy, job.Threads == 1);
        job.RunTogether([worker => For(worker).Prove(), .. Enumerable.Range(0, job.Threads - 1).Select(i => (Action<Job>)(worker => For(worker).Search(isFirst: i == 0)))]);
    }

    private void Prove()
    {
        Lagrangian.SolveApart(job);
        if (isAlone)
            search.Run(Deadline.Share(0.1).Within(0.05));
        if (Deadline.HasPassed)
            return;

        var forBound = Deadline.Share(isAlone ? 0.4 : 0.8);
        if (strategy.UsesMaster)
        {
            PriceAndBranch(forBound);
        }
        else
        {
            new VolumeAlgorithm(job).Run(forBound);
            if (isAlone)
                SolveQuotient();
            search.Run(Deadline.Share(0.1).Within(isAlone ? 0.5 : 0.05));
            if (strategy.TriesCompact)
                SolveCompactly(isAlone ? 0.7 : 1);
        }

        search.Run(Deadline);
    }

    private void Search(bool isFirst)
    {
        if (isFirst)
            SolveQuotient();
        if (isFirst && strategy is { UsesMaster: true, TriesCompact: true })
        {
            search.Run(Deadline.Share(0.2).Within(3));
            SolveCompactly(0.25);
        }

        search.Run(Deadline);
    }

    private void PriceAndBranch(Deadline forRoot)
    {
        using var generation = new ColumnGeneration(job) { Smoothing = Tuning.Get("SMOOTH", 0.7), ExtraColumns = (int)Tuning.Get("EXTRA", 0) };
        var root = generation.SolveRoot(forRoot);
        if (root.Outcome == RelaxationOutcome.Unbounded)
            SolveCompactly(1);
        if (root.Solution?.Rounded(job.Problem) is { } rounded && !job.Board.Offer(rounded) && !job.Problem.CostsOnlyUse)
        {
            var repair = new WeightedSearch(job, new Random(job.Seed));
            repair.Restart(rounded);
            repair.Run(Deadline.Share(0.1).Within(0.002 * job.Problem.Classes.Length));
        }

        if (root.Outcome != RelaxationOutcome.Solved || Deadline.HasPassed)
            return;

        // A tree that keeps growing will not close, and leaves most of its core to the search.
        var tree = new BranchAndPrice(job, generation, new PlotsFirstRule(job.Problem), (CutFamilies)Tuning.Get("CUTS", 0))
        {
            PeriodSearch = job.Problem.CostsOnlyUse ? new PeriodSearch(job) : null,
        };
        while (!tree.IsFinished && !Deadline.HasPassed)
        {
            var start = Deadline.Now;
            tree.Run(Deadline.Within(Turn));
            var isGrowing = tree.OpenCount > 20 && tree.OpenCount > Tuning.Get("GROW", 0.5) * tree.NodeCount;
            search.Run(Deadline.Within((Deadline.Now - start) * (isGrowing ? 3 : isAlone ? 0.5 : 0)));
        }
    }

    private void SolveCompactly(double share)
    {
        if (!Deadline.HasPassed && Tuning.Get("NOCOMPACT", 0) == 0)
            CompactMethod.Solve(job, Deadline.Share(share));
    }

    private void SolveQuotient()
    {
        if (!strategy.TriesQuotient || (new ColourQuotient(job.Problem) is var quotient && quotient.Problem.Classes.Length > job.Problem.Classes.Length / 2))
            return;
        job.Solve(
            quotient.Problem, Deadline.Share(0.2).Within(1.5),
            small =>
            {
                var patterns = new SearchPortfolio(small);
                patterns.Run(small.Deadline.Share(0.05));
                new VolumeAlgorithm(small).Run(small.Deadline.Share(0.3));
                patterns.Run(small.Deadline);
            },
            board => _ = board.Best is { } best && job.Board.Offer(quotient.Expand(best)));
    }
}
