using CropLang.Solver.Compact;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>Solves a <see cref="Subproblem"/> exactly, or leaves a valid bound when its time is up.</summary>
internal static class ClusterSolver
{
    // Of the volume algorithm. A short horizon is searched sooner than its multipliers are refined.
    private const int StepsInPeriod = 6;

    /// <summary>Stops early with a plan that costs no more than <paramref name="enough"/>.</summary>
    public static void Solve(Job job, double enough = double.NegativeInfinity)
    {
        bool IsDone() => job.Budget.IsSpent || job.Board.BestCost <= enough;
        job.SolveApart();
        if (IsDone())
            return;

        var start = Budget.Now;
        new VolumeAlgorithm(job).Run(job.Budget.Share(0.3), StepsInPeriod * job.Problem.Model.Periods);
        if (double.IsFinite(enough) && !IsDone())
            new RuinAndRecreate(job, job.NewRandom()).Run(job.Budget.Within((Budget.Now - start) / 2));
        if (IsDone())
            return;
        if (JointSearch.Fits(job.Problem))
            new JointSearch(job, job.Board.Multipliers ?? Multipliers.Zero(job.Problem)).Run(job.Budget);
        else
            CompactSolver.Solve(job);
    }
}
