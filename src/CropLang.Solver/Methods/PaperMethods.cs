using CropLang.Solver.Branching;
using CropLang.Solver.Core;
using CropLang.Solver.Cuts;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Master;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Methods;

/// <summary>The methods of Alfandari et al. (2015) and Sadki et al. (2010), each on one thread.</summary>
internal static class PaperMethods
{
    // The restricted master heuristic rests while the gap is below this, and takes at most a fifth of the time.
    private const double HeuristicGap = 0.001;
    private const int HeuristicColumns = 400;

    public static void BranchAndPriceAndCut(Job job) => AfterRoot(job, extraColumns: 0, (worker, generation) =>
    {
        var (board, totals) = (worker.Board, new Dictionary<Column, double>());
        var tree = new BranchAndPrice(worker, generation, new EarliestArcRule(worker.Problem))
        {
            Cuts = new CutSeparator(worker.Problem),
            OnSolution = solution =>
            {
                foreach (var (column, value) in solution.Support)
                    totals[column] = totals.GetValueOrDefault(column) + value;
            },
        };
        for (var turn = 0.5; !tree.IsFinished && !worker.Deadline.HasPassed; turn = Math.Min(8, 2 * turn))
        {
            tree.Run(worker.Deadline.Within(turn));

            // The highest sum over the nodes is the highest mean. Columns far below that are forgotten.
            var ranked = totals.OrderByDescending(pair => pair.Value).Take(20 * HeuristicColumns).ToList();
            totals = ranked.ToDictionary();
            if (!tree.IsFinished && (board.Best is null || board.BestCost - board.Bound > HeuristicGap * Math.Abs(board.BestCost)))
                new IntegerMaster(worker, ranked.Take(HeuristicColumns + worker.Problem.Classes.Length).Select(pair => pair.Key)).Solve(worker.Deadline.Within(turn / 4));
        }
    });

    /// <summary>The paper's HEUR.</summary>
    public static void RestrictedMaster(Job job) =>
        AfterRoot(job, extraColumns: 0, (worker, generation) => new IntegerMaster(worker, generation.Master.Columns).Solve(worker.Deadline));

    public static void IntegerColumnGeneration(Job job) =>
        AfterRoot(job, extraColumns: 4, (worker, generation) => new IntegerMaster(worker, generation.Master.Columns).Enumerate(worker.Deadline));

    // The first columns are those of a greedy plan, so the master in whole numbers has a solution whenever that finds one.
    private static void AfterRoot(Job job, int extraColumns, Action<Job, ColumnGeneration> finish) => job.RunTogether(worker =>
    {
        Lagrangian.SolveApart(worker);
        new FirstPlanSearch(worker, new Random(worker.Seed)).Run(worker.Deadline.Share(0.2), rounds: 50);
        using var generation = new ColumnGeneration(worker) { ExtraColumns = extraColumns };
        if (generation.SolveRoot(worker.Deadline.Share(0.7)).Outcome == RelaxationOutcome.Unbounded)
            CompactMethod.Solve(worker, worker.Deadline);
        else if (!worker.Deadline.HasPassed)
            finish(worker, generation);
    });
}
