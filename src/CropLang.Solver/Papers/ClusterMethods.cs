using CropLang.Solver.Clusters;
using CropLang.Solver.Compact;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>The six relaxations of Mauri (2019), each on one thread.</summary>
internal static class ClusterMethods
{
    // The share of the work that each quick way to a first plan may take from the method itself.
    private const double FirstPlanShare = 0.2;

    public static void Relaxation(Job job) => Run(job, 1, usesCopies: false, SubgradientMethod.Run);

    public static void RelaxationWithClusters(Job job) =>
        Run(job, job.Options.ClusterSize, usesCopies: false, SubgradientMethod.Run);

    public static void Decomposition(Job job) =>
        Run(job, job.Options.ClusterSize, usesCopies: true, SubgradientMethod.Run);

    public static void ColumnsOfPlots(Job job) => Run(job, 1, usesCopies: false, ClusterMaster.Run);

    public static void ColumnsOfClusters(Job job) =>
        Run(job, job.Options.ClusterSize, usesCopies: false, ClusterMaster.Run);

    public static void ColumnsOfDecomposition(Job job) =>
        Run(job, job.Options.ClusterSize, usesCopies: true, ClusterMaster.Run);

    private static void Run(Job job, int size, bool usesCopies, Action<Job, ClusterRelaxation, double[]?> method)
    {
        if (job.Problem.HasUnlimitedClass)
        {
            throw new UnfitMethodException(
                "it splits a fixed set of plots into clusters, and this model has 'count any'; use 'auto' or 'icgh'");
        }

        job.SolveApart();
        FindAnyPlan(job);
        if (job.Budget.IsSpent)
            return;

        var clusters = Partition.Of(job.Problem.Conflicts.Neighbours, size, job.NewRandom());
        var priced = new ClusterRelaxation(job, clusters, usesCopies: false);
        method(job, priced, null);
        if (!usesCopies || job.Budget.IsSpent)
            return;

        // A step with copies takes HiGHS, and is far slower. So they start from the multipliers found without them.
        var copied = new ClusterRelaxation(job, clusters, usesCopies: true);
        method(job, copied, priced.BestDuals is { } duals ? copied.Rows.Lift(duals) : null);
    }

    // The paper begins with a plan of green manure and fallow alone. In general that is any plan, whatever it costs.
    private static void FindAnyPlan(Job job)
    {
        new FirstPlanSearch(job).Run(job.Budget.Share(FirstPlanShare), FirstPlanSearch.FewRounds);
        if (job.Board.Best is null)
            new Colouring(job).Run(job.Budget.Share(FirstPlanShare));
        if (job.Board.Best is not null || job.Budget.IsSpent)
            return;
        var board = job.Solve(job.Problem, job.Budget, CompactSolver.Solve, part =>
        {
            if (part.Best is { } best && job.Offer(best))
                part.Close();
        });
        job.Raise(board.Bound);
    }
}
