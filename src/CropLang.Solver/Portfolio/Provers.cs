using CropLang.Solver.Compact;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Search;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>The workers that can end in a proof: the search tree over each of its relaxations, and HiGHS.</summary>
internal static class Provers
{
    // The root of the multipliers ends with a round that raises the bound by less than this share.
    private const double RootGain = 5e-5;
    private const double Smoothing = 0.7;

    // The work for each class that goes to mending the master's root into a plan.
    private const double MendingOfClass = 0.002;

    // With more rows of conflicts than this, an LP costs more than all the pricing.
    private const int ManyConflictRows = 4_000;

    // Beyond so many variables, HiGHS seldom gets past its root in a minute.
    private const int LargestCompactModel = 50_000;

    // What HiGHS proves on its own in ten seconds, the portfolio should not take much longer for.
    private const double CompactTrial = 10;

    /// <summary>
    /// Where neighbours are all that links the plots, the multipliers give the master's bound far sooner.
    /// </summary>
    public static bool MasterPaysOn(Problem problem) =>
        problem.Rows.Length > 0 || problem.HasUnlimitedClass || !MultipliersPayOn(problem);

    public static bool MultipliersPayOn(Problem problem) =>
        problem.HasNeighbours || problem.Conflicts.RowCount > ManyConflictRows || problem.Rows.Length > 0;

    public static bool CompactPaysOn(Problem problem)
    {
        var ofTrees = problem.Model.Layout?.Cells.Sum(cell => 2L * cell.CoveredBy.Length) ?? 0;
        return CompactModel.Size(problem) + ofTrees <= LargestCompactModel;
    }

    /// <summary>
    /// HiGHS's cuts on the rows are its strength. On neighbours alone the multipliers are always sooner.
    /// </summary>
    public static double ReserveOfCompact(Problem problem) =>
        problem.Rows.Length > 0 || problem.HasTrees ? CompactTrial : 0;

    public static void PriceAndBranch(Job job)
    {
        var problem = job.Problem;
        using var generation = new ColumnGeneration(job) { Smoothing = Smoothing };
        var root = generation.SolveRoot(job.Budget);
        job.Board.HasRoot = true;
        if (root.Plan is not null)
            job.Board.Root ??= new RootPlan(problem, root.Plan);
        if (root.Plan is { } plan && !job.Offer(plan.Rounded(problem)) && !problem.CostsOnlyUse)
            new Mending(job).Mend(plan, MendingOfClass * problem.Classes.Length);
        job.Board.Pool.Add(generation.Master.Columns);
        job.Board.Pool.Add(root.Plan?.Support.Select(pair => pair.Column) ?? []);
        var search = new TreeSearch(job, new SearchTree(new PlotsFirstRule(problem)), generation)
        {
            Shortcut = problem.CostsOnlyUse ? new LandShortcut(job) : null,
        };
        search.Plant(root);
        search.Finish();
    }

    /// <summary>The first copy solves the root, and all share the tree.</summary>
    public static void RelaxAndBranch(Job job)
    {
        var fresh = new SharedTree(new SearchTree(new OccupancyRule(job.Problem)));
        var shared = job.Board.Common(() => fresh);
        if (shared == fresh)
            shared.Root = CutRounds.Solve(job, RootGain);
        else if (!job.Budget.WaitUntil(() => shared.Tree.HasWaitingNode))
            return;

        // Its branches are about neighbours alone. Where there are rows, the last word is the master's.
        var (problem, root) = shared.Root!;
        var relaxation = new AugmentedLagrangian(job with { Problem = problem }, root.Plan);
        var search = NeighbourSearch.On(job, shared.Tree, relaxation, isComplete: problem.Rows.Length == 0);
        if (shared == fresh)
        {
            search.Plant(root);
            job.Board.HasRoot = true;
        }

        search.Finish();
    }

    /// <summary>
    /// Its trial is the very run of the method <c>compact</c>. After that it starts afresh from the best plan.
    /// </summary>
    public static void SolveCompactly(Job job)
    {
        var model = new CompactModel(job.Problem, job.Budget.Token);
        var trial = job.Budget.Within(2 * CompactTrial);
        CompactSolver.Solve(job with { Budget = trial, Seed = job.Options.Seed }, model, start: null);
        if (trial.IsSpent && !job.Budget.IsSpent)
            CompactSolver.Solve(job, model, job.Board.Best);
    }

    private sealed class SharedTree(SearchTree tree)
    {
        public SearchTree Tree => tree;

        /// <summary>Is set before the tree has a node.</summary>
        public CutRoot? Root { get; set; }
    }
}
