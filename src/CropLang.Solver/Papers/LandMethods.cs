using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Relaxations.Cuts;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Search;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>The methods of Alfandari et al. (2015) and Sadki et al. (2010), each on one thread.</summary>
internal static class LandMethods
{
    // The restricted master heuristic rests while the gap is below this, and otherwise takes this share of the
    // tree's work. So does re-pricing.
    private const double HeuristicGap = 0.001;
    private const double HeuristicShare = 0.25;

    // More columns give it better plans, and a harder program.
    private const int HeuristicColumns = 400;
    private const int RememberedColumns = 20 * HeuristicColumns;

    // The tree's turns start short, so that a plan comes soon, and double so that the heuristic's do too.
    private const double FirstTurn = 0.5;
    private const double LongestTurn = 8;

    // Sadki et al. add several columns in each iteration.
    private const int ExtraColumns = 4;

    // Shares of the work that is left. Both leave some for the search in whole numbers.
    private const double FirstPlanShare = 0.2;
    private const double RootShare = 0.7;

    public static void BranchAndPriceAndCut(Job job)
    {
        var problem = job.Problem;
        using var generation = new ColumnGeneration(job) { Cuts = new CutSeparator(problem) };
        var totals = new Dictionary<Column, double>();
        var tree = new SearchTree(new EarliestArcRule(problem));
        var search = new TreeSearch(job, tree, generation)
        {
            OnPlan = (plan, _) =>
            {
                foreach (var (column, value) in plan.Support)
                    totals[column] = totals.GetValueOrDefault(column) + value;
            },
        };
        search.Plant(SolveRoot(job, generation));
        var repricing = Repricing(job);
        for (var turn = FirstTurn; !tree.IsFinished && !job.Budget.IsSpent; turn = Math.Min(LongestTurn, 2 * turn))
        {
            search.Run(job.Budget.Within(turn));

            // The highest sum over the nodes is the highest mean. Columns far below that are forgotten.
            var ranked = totals.OrderByDescending(pair => pair.Value).Take(RememberedColumns).ToList();
            totals = ranked.ToDictionary();
            var bound = job.Board.Bound.Safe;
            var isClose = job.Board.Best is { } best && best.Cost - bound <= HeuristicGap * Math.Abs(best.Cost);
            var chosen = ranked.Take(HeuristicColumns + problem.Classes.Length).Select(pair => pair.Key);
            if (tree.IsFinished || isClose)
                continue;
            new IntegerMaster(job, chosen).Solve(job.Budget.Within(HeuristicShare * turn));
            repricing(job.Budget.Within(HeuristicShare * turn));
        }
    }

    /// <summary>The paper's HEUR.</summary>
    public static void RestrictedMaster(Job job)
    {
        using var generation = new ColumnGeneration(job);
        SolveRoot(job, generation);
        new IntegerMaster(job, generation.Master.Columns).Solve(job.Budget);
    }

    public static void IntegerColumnGeneration(Job job)
    {
        using var generation = new ColumnGeneration(job) { ExtraColumns = ExtraColumns };
        SolveRoot(job, generation);
        var repricing = Repricing(job);
        for (var turn = FirstTurn; !job.Budget.IsSpent; turn *= 2)
        {
            var before = job.Board.BestCost;
            var budget = job.Budget.Within(turn);
            new IntegerMaster(job, generation.Master.Columns).Enumerate(budget);
            var isEnumerated = !budget.IsSpent;
            repricing(job.Budget.Within(turn));
            if (isEnumerated && job.Board.BestCost >= before)
                return;
        }
    }

    // Columns that are priced at the duals alone seldom fit together in whole numbers where the plots differ. These are
    // priced against what the other plots of a plan leave of the demands.
    private static Action<Budget> Repricing(Job job) =>
        job.Problem.CostsOnlyUse ? new LandSearch(job).Run : new WeightedSearch(job, job.NewRandom()).Run;

    // The first columns are those of a greedy plan, so the master in whole numbers has a solution if that finds one.
    private static NodeBound SolveRoot(Job job, ColumnGeneration generation)
    {
        job.SolveApart();
        new FirstPlanSearch(job).Run(job.Budget.Share(FirstPlanShare), FirstPlanSearch.FewRounds);
        var root = generation.SolveRoot(job.Budget.Share(RootShare));

        // The papers know no objective without a limit.
        if (job.Problem.HasUnlimitedClass && job.Board.Bound == Bound.None)
            Workers.Run(job);
        return root;
    }
}
