using CropLang.Solver.Annealing;
using CropLang.Solver.Clusters;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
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
        new("plantings", "anneals single plantings, and the trees with the crops around them",
            Annealer.AppliesTo, PlantingAnnealing.Run) { Share = 4, HasCopies = true },
        new("first-plan", "mends a draft until it breaks no rule",
            HasNoTrees, job => new FirstPlanSearch(job).Run(job.Budget)) { Share = 3, HasCopies = true },
        new("patterns", "gives all the plots of one colour of the map the same rotation",
            ColourQuotient.AppliesTo, ColourQuotient.Search) { Share = 3 },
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
        new("multipliers", "bounds by an augmented Lagrangian, and branches on what a plot grows when",
            HasFixedPlots, Provers.RelaxAndBranch) { PaysOn = Provers.MultipliersPayOn, Share = 3, HasCopies = true },
        new("master", "bounds by column generation, and goes on to branch and price",
            HasNoTrees, Provers.PriceAndBranch) { PaysOn = Provers.MasterPaysOn, Share = 2 },
        new("clusters", "raises the bound by solving pairs, triangles and odd cycles of neighbours",
            HasNeighbours, ValueBound.Run) { StartsWhen = board => board.HasRoot, Reserve = _ => ValueBound.FirstWork },
        new("ray", "shows that more and more plots would gain without end",
            problem => problem.HasUnlimitedClass, job => RaySearch.Run(job, Run)),
        new("folding", "bounds the trees by an LP in which like cells are added up",
            HasTrees, job => FoldedBound.Run(job, CropsOf(job))) { Share = 2 },
        new("layouts", "anneals the trees, scored by Benders cuts, and then solves the crops",
            HasTrees, job => new LayoutAnnealing(job, CropsOf(job)).Run(job.Budget)) { Share = 2, HasCopies = true },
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
    public static void Run(Job job) => Scheduler.Run(job with { Problem = Tightening.Of(job.Problem) }, For(job.Problem));

    /// <summary>The crops under the layouts of a problem with trees, which these same workers solve.</summary>
    public static CropSubproblem CropsOf(Job job) => job.Board.Common(() => new CropSubproblem(job, Run));

    // A search that starts from the best plan.
    private static Worker Improver(string name, string purpose, Func<Problem, bool> appliesTo, Action<Job> run) =>
        new(name, purpose, appliesTo, run) { StartsWhen = board => board.Best is not null, HasCopies = true };

    private static bool HasTrees(Problem problem) => problem.HasTrees;

    private static bool HasNoTrees(Problem problem) => !problem.HasTrees;

    private static bool HasFixedPlots(Problem problem) => !problem.HasTrees && !problem.HasUnlimitedClass;

    private static bool HasNeighbours(Problem problem) => !problem.HasTrees && problem.HasNeighbours;

    private static bool HasCostsOnMoves(Problem problem) => !problem.HasTrees && !problem.CostsOnlyUse;
}
