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

    // Better multipliers leave the exact search fewer states, but it needs most of the work itself.
    private const double MultipliersShare = 0.3;

    // A heuristic may spare the exact search by finding a plan that is good enough. It gets this share of the work that
    // the multipliers took.
    private const double HeuristicShare = 0.5;

    /// <summary>Stops early with a plan that costs no more than <paramref name="enough"/>.</summary>
    public static void Solve(Job job, double enough = double.NegativeInfinity)
    {
        bool IsDone() => job.Budget.IsSpent || job.Board.BestCost <= enough;
        job.SolveApart();
        if (IsDone())
            return;

        var start = Budget.Now;
        new VolumeAlgorithm(job).Run(job.Budget.Share(MultipliersShare), StepsInPeriod * job.Problem.Model.Periods);
        if (double.IsFinite(enough) && !IsDone())
            new RuinAndRecreate(job, job.NewRandom()).Run(job.Budget.Within(HeuristicShare * (Budget.Now - start)));
        if (IsDone())
            return;
        if (JointSearch.Fits(job.Problem))
            new JointSearch(job, job.Board.Multipliers ?? Multipliers.Zero(job.Problem)).Run(job.Budget);
        else
            CompactSolver.Solve(job);
    }
}
