using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Master;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Methods;

/// <summary>One thread works on the bound and then on a proof; the others search for plans. A single thread does both in turn.</summary>
internal static class AutoMethod
{
    public static void Run(Job job)
    {
        var strategy = Strategy.For(job.Problem);
        var isAlone = job.Threads == 1;
        job.RunTogether([worker => Prove(worker, strategy, isAlone), .. Enumerable.Range(0, job.Threads - 1).Select(i => (Action<Job>)(worker => Search(worker, strategy, i == 0)))]);
    }

    private static void Prove(Job job, Strategy strategy, bool isAlone)
    {
        var (problem, deadline) = (job.Problem, job.Deadline);

        // Each plot on its own: a first bound, and the optimum if nothing links the plots.
        var apart = new Lagrangian(problem, job.NewPricer()).Evaluate(Multipliers.Zero(problem));
        job.Board.Raise(apart.Bound);
        job.Board.Offer([.. problem.Classes.SelectMany((plots, c) => Enumerable.Repeat(new Column(c, apart.Rotations[c].Rotation ?? Rotation.None), plots.Count ?? 0))]);
        if (deadline.HasPassed)
            return;

        var search = new SearchPortfolio(job);
        if (isAlone)
            search.Run(deadline.Share(0.1).Within(0.1));
        var mayBeUnbounded = Bound(job, strategy, deadline.Share(isAlone ? 0.4 : 0.8));
        if (isAlone)
        {
            SolveQuotient(job, strategy);
            search.Run(deadline.Share(0.2).Within(1));
        }

        if ((strategy.TriesCompact || mayBeUnbounded) && !deadline.HasPassed)
            CompactMethod.Solve(job, isAlone ? deadline.Share(0.7) : deadline);
        search.Run(deadline);
    }

    private static void Search(Job job, Strategy strategy, bool isFirst)
    {
        var search = new SearchPortfolio(job);
        if (isFirst)
            SolveQuotient(job, strategy);
        search.Run(job.Deadline);
    }

    // True if the relaxation is unbounded.
    private static bool Bound(Job job, Strategy strategy, Deadline deadline)
    {
        if (!strategy.UsesMaster)
        {
            new VolumeAlgorithm(job).Run(deadline);
            return false;
        }

        using var generation = new ColumnGeneration(job);
        var outcome = generation.Run(deadline);
        if (generation.Solution is { } solution && !job.Board.Offer(Rounding.Nearest(job.Problem, solution)) && !job.Problem.CostsOnlyUse)
        {
            var repair = new WeightedSearch(job, new Random(job.Seed));
            repair.Restart(Rounding.Nearest(job.Problem, solution));
            repair.Run(job.Deadline.Share(0.1).Within(0.002 * job.Problem.Classes.Length));
        }

        return outcome == RelaxationOutcome.Unbounded;
    }

    private static void SolveQuotient(Job job, Strategy strategy)
    {
        if (!strategy.TriesQuotient || new ColourQuotient(job.Problem) is var quotient && quotient.Problem.Classes.Length > job.Problem.Classes.Length / 2)
            return;
        job.Solve(
            quotient.Problem, job.Deadline.Share(0.2).Within(Tuning.Get("QUOT", 1.5)),
            small =>
            {
                var search = new SearchPortfolio(small);
                search.Run(small.Deadline.Share(0.05));
                new VolumeAlgorithm(small).Run(small.Deadline.Share(0.3));
                search.Run(small.Deadline);
            },
            board => _ = board.Best is { } best && job.Board.Offer(quotient.Expand(best)));
    }
}
