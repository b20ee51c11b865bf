using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Methods;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Clusters;

/// <summary>Solves a <see cref="Subproblem"/> exactly, or leaves a valid bound when its time is up.</summary>
internal static class ClusterSolver
{
    // Of the volume algorithm. A short horizon is searched sooner than its multipliers are refined.
    private const int StepsInPeriod = 6;

    /// <summary>Stops early with a plan that costs no more than <paramref name="enough"/>.</summary>
    public static void Solve(Job job, double enough = double.NegativeInfinity)
    {
        bool IsDone() => job.Deadline.HasPassed || job.Board.BestCost <= enough;
        Lagrangian.SolveApart(job);
        if (IsDone())
            return;

        var start = Deadline.Now;
        new VolumeAlgorithm(job).Run(job.Deadline.Share(0.3), StepsInPeriod * job.Problem.Model.Periods);
        if (double.IsFinite(enough) && !IsDone())
            new RuinAndRecreate(job, new Random(job.Seed)).Run(job.Deadline.Within((Deadline.Now - start) / 2));
        if (IsDone())
            return;
        if (JointSearch.Fits(job.Problem))
            new JointSearch(job, job.Board.Multipliers!).Run(job.Deadline);
        else
            CompactMethod.Solve(job, job.Deadline);
    }
}
