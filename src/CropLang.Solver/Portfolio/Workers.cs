using CropLang.Solver.Annealing;
using CropLang.Solver.Clusters;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Neighbourhoods;
using CropLang.Solver.Orchards;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>The one list of workers. <c>auto</c> runs all that suit a problem, and they begin in this order.</summary>
internal static class Workers
{
    public static IReadOnlyList<Worker> All { get; } =
    [
        new("apart", "bounds each plot on its own, which is the optimum if nothing links them",
            HasNoTrees, job => job.SolveApart()),
        Finder("plantings", "builds a plan and anneals its single plantings, and trees with the crops around them",
            Annealer.AppliesTo, PlantingAnnealing.Run) with { PaysOn = PlantingAnnealing.PaysOn, Share = 3 },
        new("first-plan", "mends a draft until it breaks no rule",
            HasNoTrees, job => new FirstPlanSearch(job).Run(job.Budget)) { Share = 3, HasCopies = true },
        Finder("patterns", "gives all the plots of one colour of the map the same rotation",
            ColourQuotient.AppliesTo, ColourQuotient.Search) with { Share = 3, HasCopies = false },
        new("colouring", "shows that the crops which every plot needs do not fit side by side",
            HasNeighbours, Colouring.Run),
        Improver("fewer-plots", "meets the rows on a cheaper set of plots",
            problem => problem.CostsOnlyUse, job => new LandSearch(job).Run(job.Budget)) with { Share = 4 },
        Improver("repricing", "re-prices one plot at a time against the rest",
            HasCostsOnMoves, job => new WeightedSearch(job, job.NewRandom()).Run(job.Budget)),
        Improver("ruin-and-recreate", "clears a few neighbouring plots and fills them again",
            HasNeighbours, job => RuinAndRecreate.WithDealer(job).Run(job.Budget)),
        Improver("regions", "solves a region of the best plan exactly",
            HasNeighbours, job => new RegionSearch(job).Run(job.Budget)) with { PaysOn = RegionSearch.PaysOn },
        new("multipliers", "bounds by an augmented Lagrangian with cuts, and branches on what a plot grows when",
            HasFixedPlots, Provers.RelaxAndBranch) { PaysOn = Provers.MultipliersPayOn, Share = 3, HasCopies = true },
        new("master", "bounds by column generation, and goes on to branch and price",
            HasNoTrees, Provers.PriceAndBranch) { PaysOn = Provers.MasterPaysOn, Share = 3 },
        Finder("diving", "fixes plot after plot of the master's solution, and mends the result",
            problem => HasNoTrees(problem) && Annealer.AppliesTo(problem), Diving.Run) with
        {
            PaysOn = HasRows,
            StartsWhen = board => board.Root is not null,
            Reserve = Diving.ReserveFor,
            Share = 3,
        },
        Improver("neighbourhoods", "hands HiGHS a region, row, window, family, tree or difference of the best plan",
            problem => !problem.HasUnlimitedClass, job => new LargeNeighbourhoods(job).Run(job.Budget))
            with { PaysOn = LargeNeighbourhoods.PaysOn },
        Improver("pool", "solves the master in whole numbers, over the rotations that have turned up",
            HasNoTrees, PoolSearch.Run) with { PaysOn = HasRows, HasCopies = false },
        new("core", "fixes arcs by their reduced costs, and hands the rest to HiGHS",
            HasFixedPlots, CoreSearch.Run)
        {
            PaysOn = CoreSearch.PaysOn,
            StartsWhen = board => board is { HasRoot: true, Root: not null, Best: not null },
            Share = 0.5,
        },
        new("clusters", "raises the bound by solving pairs, triangles and odd cycles of neighbours",
            HasNeighbours, ValueBound.Run) { StartsWhen = board => board.HasRoot, Reserve = ValueBound.ReserveFor },
        new("ray", "shows that more and more plots would gain without end",
            problem => problem.HasUnlimitedClass, job => RaySearch.Run(job, Run)),
        new("folding", "bounds the trees by an LP over squares of cells, in which like ones are added up",
            HasTrees, job => FoldedBound.Run(job, CropsOf(job))) { PaysOn = FoldedBound.PaysOn, Share = 4 },
        new("cell-multipliers", "bounds trees and crops together, cell by cell, by an augmented Lagrangian",
            problem => problem.HasTrees && !problem.HasUnlimitedClass, LayoutRelaxation.Run)
        {
            PaysOn = LayoutRelaxation.PaysOn,
            Share = 3,
        },
        Finder("layouts", "anneals the trees, scored by Benders cuts, and then solves the crops",
            HasTrees, job => new LayoutAnnealing(job, CropsOf(job)).Run(job.Budget)) with { Share = 2 },
        new("diagram", "searches all the layouts of a narrow field in a decision diagram",
            HasTrees, job => DiagramSearch.Run(job, CropsOf(job))) { Share = 2 },
        new("compact", "hands the whole model to HiGHS",
            _ => true, Provers.SolveCompactly)
        {
            PaysOn = Provers.CompactPaysOn,
            Reserve = Provers.ReserveOfCompact,
            Share = 0.25,
        },
    ];

    public static IEnumerable<Worker> For(Problem problem) =>
        All.Where(worker => worker.AppliesTo(problem) && worker.PaysOn(problem));

    /// <summary>The method <c>auto</c>.</summary>
    public static void Run(Job job) =>
        Scheduler.Run(job with { Problem = Tightening.Of(job.Problem) }, For(job.Problem));

    /// <summary>The crops under the layouts of a problem with trees, which these same workers solve.</summary>
    public static CropSubproblem CropsOf(Job job) => job.Board.Common(() => new CropSubproblem(job, Run));

    private static Worker Finder(string name, string purpose, Func<Problem, bool> appliesTo, Action<Job> run) =>
        new(name, purpose, appliesTo, run) { OnlyFindsPlans = true, HasCopies = true };

    // A search that starts from the best plan.
    private static Worker Improver(string name, string purpose, Func<Problem, bool> appliesTo, Action<Job> run) =>
        Finder(name, purpose, appliesTo, run) with { StartsWhen = board => board.Best is not null };

    private static bool HasTrees(Problem problem) => problem.HasTrees;

    private static bool HasNoTrees(Problem problem) => !problem.HasTrees;

    private static bool HasRows(Problem problem) => problem.Rows.Length > 0;

    private static bool HasFixedPlots(Problem problem) => !problem.HasTrees && !problem.HasUnlimitedClass;

    private static bool HasNeighbours(Problem problem) => !problem.HasTrees && problem.HasNeighbours;

    private static bool HasCostsOnMoves(Problem problem) => !problem.HasTrees && !problem.CostsOnlyUse;
}
