using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// For costs that depend only on which plots are used: a knapsack picks the most productive plots that cost less than
/// the best plan, and <see cref="Repair"/> tries to meet the rows on just those.
/// </summary>
internal sealed class LandSearch
{
    // A bold attempt succeeds soon or not at all. A modest one is worth more passes, and now and then many times more.
    private const double ModestAmbition = 0.02;
    private const int ShortPasses = 30;
    private const int LongPasses = 100;
    private const int MostDoublings = 5;

    // On so little land no harvest may be thrown away, so one beyond the demand is worth nearly as much as one within.
    private const double LeastSlackWorth = 0.5;

    // How much chance changes the worth of a plot. It grows with the failures, so that other sets of plots get tried.
    private const double FirstNoise = 0.05;
    private const double FailuresToDoubleNoise = 20;
    private const double MostNoiseGrowth = 10;

    // A plot that the prices have no use for is still worth this share of its cost, so that it fills spare allowance.
    private const double LeastWorth = 1e-6;

    // This share of the attempts starts from the rounded solution of the master, and the others from the best plan.
    private const double RootShare = 0.5;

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
        this.job = job;
        problem = job.Problem;
        random = job.NewRandom();
        draft = new Draft(problem);
        pricer = job.NewPricer();
        repair = new Repair(problem, draft, new BestResponse(job, draft, random), random);
        lagrangian = new Lagrangian(problem, pricer);
    }

    public void Run(Budget budget)
    {
        while (!budget.IsSpent && job.Board.Best is { } best)
        {
            var floor = Math.Max(job.Board.Bound.Safe, problem.Model.FixedCost);
            var target = Math.Min(problem.Costs.Below(best.Cost), best.Cost - (ambition * (best.Cost - floor)));
            var start = job.Board.Root is { } root && random.NextDouble() < RootShare
                ? root.Plan.Rounded(problem)
                : best.Columns;
            var open = Open(start, ChooseCounts(allowance: target - problem.Model.FixedCost));
            repair.ResetWeights();
            repair.SlackWorth = LeastSlackWorth + ((1 - LeastSlackWorth) * random.NextDouble());
            if (repair.Run(open, Passes(), budget) && job.Offer(draft.Columns()) && job.Board.BestCost < best.Cost)
            {
                failures = 0;
            }
            else
            {
                ambition /= 2;
                failures++;
            }
        }
    }

    // As in Luby's sequence, an attempt that is twice as long comes half as often.
    private int Passes()
    {
        var doublings = Math.Min(MostDoublings, int.TrailingZeroCount(Math.Max(1, failures)));
        return ambition > ModestAmbition ? ShortPasses : LongPasses << doublings;
    }

    // Until a relaxation has priced the rows, all demands count alike.
    private Multipliers EvenPrices() => Multipliers.Zero(problem) with
    {
        Rows = [.. problem.RowScales.Select((scale, row) => (double.IsFinite(problem.Lower[row]) ? 1 : 0) / scale)],
    };

    // How many plots of an unlimited class a better plan could use.
    private int MostUseful(double cost, double allowance) => cost > 0
        ? (int)Math.Clamp((allowance / cost) + 1, 0, FirstPlanSearch.MostPlots)
        : job.Board.Best!.Columns.Count + 1;

    // How many plots of each class to use. Each is worth what it could contribute at the rows' prices.
    private int[] ChooseCounts(double allowance)
    {
        var prices = job.Board.Multipliers ?? EvenPrices();
        var cheapest = pricer.PriceAll((c, moves) => lagrangian.ReducedCosts(c, prices, costWeight: 0, moves));
        var growth = Math.Min(1 + (failures / FailuresToDoubleNoise), MostNoiseGrowth);
        var noise = FirstNoise * random.NextDouble() * growth;

        var counts = new int[problem.Classes.Length];
        var bundles = new List<(int Class, int Count, double Cost, double Worth)>();
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var cost = plots.Costs[plots.Use];
            if (plots.Count is { } all && (cost == 0 || problem.IdleRotations[c].Length == 0))
            {
                counts[c] = all;
                allowance -= all * cost;
                continue;
            }

            var worth = (Math.Max(0, -cheapest[c].Value) + (LeastWorth * cost)) * (1 + (noise * random.NextDouble()));

            // Bundles of 1, 2, 4, ... plots make up any number of them.
            var left = plots.Count ?? MostUseful(cost, allowance);
            for (var size = 1; left > 0; size *= 2)
            {
                var count = Math.Min(size, left);
                bundles.Add((c, count, count * cost, count * worth));
                left -= count;
            }
        }

        var items = bundles.ConvertAll(bundle => (bundle.Cost, bundle.Worth));
        foreach (var chosen in Knapsack.Choose(items, allowance, problem.Costs.Step))
            counts[bundles[chosen].Class] += bundles[chosen].Count;
        return counts;
    }

    // Loads some columns with only so many plots of each class open, and returns those. The others lie idle.
    private int[] Open(IReadOnlyList<Column> start, int[] counts)
    {
        var used = start
            .Where(column => column.Rotation.Has(problem.Classes[column.Class].Use))
            .Shuffle(random)
            .ToLookup(column => column.Class);
        var columns = new List<Column>();
        var open = new List<int>();
        foreach (var (c, plots) in problem.Classes.Index())
        {
            open.AddRange(Enumerable.Range(columns.Count, counts[c]));
            columns.AddRange(Draft.Exactly(counts[c], c, used[c]));
            var idle = problem.IdleRotations[c];
            for (var closed = counts[c]; closed < plots.Count; closed++)
                columns.Add(new Column(c, idle[random.Next(idle.Length)]));
        }

        draft.Load(columns);
        return [.. open];
    }
}
