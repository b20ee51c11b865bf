using CropLang.Solver.Clusters;
using CropLang.Solver.Core;
using CropLang.Solver.Decomposition;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Methods;

/// <summary>The six relaxations of Mauri (2019), each on one thread.</summary>
internal static class ClusterMethods
{
    public static void Relaxation(Job job) => Run(job, 1, usesCopies: false, SubgradientMethod.Run);

    public static void RelaxationWithClusters(Job job) => Run(job, job.Options.ClusterSize, usesCopies: false, SubgradientMethod.Run);

    public static void Decomposition(Job job) => Run(job, job.Options.ClusterSize, usesCopies: true, SubgradientMethod.Run);

    public static void ColumnsOfPlots(Job job) => Run(job, 1, usesCopies: false, ClusterMaster.Run);

    public static void ColumnsOfClusters(Job job) => Run(job, job.Options.ClusterSize, usesCopies: false, ClusterMaster.Run);

    public static void ColumnsOfDecomposition(Job job) => Run(job, job.Options.ClusterSize, usesCopies: true, ClusterMaster.Run);

    private static void Run(Job job, int size, bool usesCopies, Action<Job, ClusterRelaxation> method)
    {
        if (job.Problem.HasUnlimitedClass)
            throw new UnfitMethodException("it splits a fixed set of plots into clusters, and this model has 'count any'; use 'auto' or 'icgh'");
        job.RunTogether(worker =>
        {
            Lagrangian.SolveApart(worker);
            FindAnyPlan(worker);
            if (!worker.Deadline.HasPassed)
                method(worker, new ClusterRelaxation(worker, size, usesCopies));
        });
    }

    // The paper begins with a plan of green manure and fallow alone. In general that is any plan, whatever it costs.
    private static void FindAnyPlan(Job job)
    {
        new FirstPlanSearch(job, new Random(job.Seed)).Run(job.Deadline.Share(0.2), rounds: 50);
        if (job.Board.Best is null)
            new LayoutCheck(job).Run(job.Deadline.Share(0.2));
        if (job.Board.Best is not null || job.Deadline.HasPassed)
            return;
        using var found = CancellationTokenSource.CreateLinkedTokenSource(job.Deadline.Token);
        var board = job.Solve(job.Problem, job.Deadline with { Token = found.Token }, part => CompactMethod.Solve(part, part.Deadline), part =>
        {
            if (part.Best is { } best && job.Board.Offer(best.Columns))
                found.Cancel();
        });
        job.Board.Raise(board.Bound);
    }
}
