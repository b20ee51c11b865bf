using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// For costs that depend only on which plots are used: a knapsack picks the most productive plots that cost less than the
/// best plan, and <see cref="Repair"/> tries to meet the rows on just those.
/// </summary>
internal sealed class LandSearch
{
    private const int ShortPasses = 30;
    private const int LongPasses = 100;
    private const double LeastSlackWorth = 0.5;

    // How much chance changes the worth of a plot, at first.
    private const double Noise = 0.05;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Random random;
    private readonly Draft draft;
    private readonly Repair repair;
    private readonly Pricer pricer;
    private readonly Lagrangian lagrangian;

    // The share of the gap that the next attempt tries to close, and the attempts that have failed in a row.
    private double ambition = 0.5;
    private int failures;

    public LandSearch(Job job)
    {
        (this.job, problem, random, draft, pricer) = (job, job.Problem, job.NewRandom(), new Draft(job.Problem), job.NewPricer());
        repair = new Repair(problem, draft, new BestResponse(job, draft, random), random);
        lagrangian = new Lagrangian(problem, pricer);
    }

    public void Run(Budget budget)
    {
        while (!budget.IsSpent && job.Board.Best is { } best)
        {
            var floor = Math.Max(job.Board.Bound.Safe, problem.Model.FixedCost);
            var allowance = Math.Min(problem.Costs.Below(best.Cost), best.Cost - (ambition * (best.Cost - floor))) - problem.Model.FixedCost;
            var open = Open(best, ChooseCounts(allowance));
            repair.ResetWeights();

            // On so little land no harvest may be thrown away, so one beyond the demand counts for nearly as much as one that is short.
            repair.SlackWorth = LeastSlackWorth + ((1 - LeastSlackWorth) * random.NextDouble());

            // Mostly short attempts, and now and then a long one (Luby's sequence).
            var passes = ambition > 0.02 ? ShortPasses : LongPasses << int.TrailingZeroCount(Math.Max(1, failures) | 32);
            if (repair.Run(open, passes, budget) && job.Offer(draft.Columns()) && job.Board.BestCost < best.Cost)
                failures = 0;
            else
                (ambition, failures) = (ambition / 2, failures + 1);
        }
    }

    // How many plots of each class to use. Each is worth what it could contribute at the rows' prices.
    private int[] ChooseCounts(double allowance)
    {
        var prices = job.Board.Multipliers ?? Multipliers.Zero(problem) with
        {
            Rows = [.. problem.RowScales.Select((scale, row) => (double.IsFinite(problem.Lower[row]) ? 1 : 0) / scale)],
        };
        var gains = pricer.PriceAll((c, moves) => lagrangian.ReducedCosts(c, prices, 0, moves));
        var noise = Noise * random.NextDouble() * Math.Min(1 + (failures / 20.0), 10);

        var counts = new int[problem.Classes.Length];
        var items = new List<(int Class, int Count, double Cost, double Worth)>();
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var cost = plots.Costs[plots.Use];
            if (plots.Count is { } all && (cost == 0 || problem.IdleRotations[c].Length == 0))
            {
                (counts[c], allowance) = (all, allowance - (all * cost));
                continue;
            }

            // Bundles of 1, 2, 4, ... plots make up any number of them.
            var worth = (Math.Max(0, -gains[c].Value) + (1e-6 * cost)) * (1 + (noise * random.NextDouble()));
            var left = plots.Count ?? (cost > 0 ? (int)Math.Clamp(allowance / cost + 1, 0, FirstPlanSearch.MostPlots) : job.Board.Best!.Columns.Count + 1);
            for (var size = 1; left > 0; left -= size, size *= 2)
                items.Add((c, Math.Min(size, left), Math.Min(size, left) * cost, Math.Min(size, left) * worth));
        }

        foreach (var item in Knapsack.Choose([.. items.Select(item => (item.Cost, item.Worth))], allowance, problem.Costs.Step).Select(i => items[i]))
            counts[item.Class] += item.Count;
        return counts;
    }

    // Loads the best plan with only so many plots of each class open, and returns those. The others lie idle.
    private int[] Open(Solution best, int[] counts)
    {
        var used = best.Columns.Where(column => column.Rotation.Has(problem.Classes[column.Class].Use)).Shuffle(random).ToLookup(column => column.Class);
        var columns = new List<Column>();
        var open = new List<int>();
        foreach (var (c, plots) in problem.Classes.Index())
        {
            open.AddRange(Enumerable.Range(columns.Count, counts[c]));
            columns.AddRange(used[c].Concat(Enumerable.Repeat(new Column(c, Rotation.None), counts[c])).Take(counts[c]));
            for (var closed = counts[c]; closed < plots.Count; closed++)
                columns.Add(new Column(c, problem.IdleRotations[c][random.Next(problem.IdleRotations[c].Length)]));
        }

        draft.Load(columns);
        return [.. open];
    }
}
