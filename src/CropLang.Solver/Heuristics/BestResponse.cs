using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Re-prices one plot against the rest of a draft. A move is charged what it adds to the weighted violation, so a harvest
/// gains only as much as is short. Where a rotation meets each row once, the cheapest path is the exact best response.
/// </summary>
internal sealed class BestResponse
{
    private readonly Problem problem;
    private readonly Draft draft;
    private readonly Random random;
    private readonly Pricer pricer;
    private readonly OccupancyPrices occupancy;
    private readonly MovePrices fill;
    private readonly bool[] isTangled;
    private readonly RowState[] rows;

    // For a response within a window: by period, the crop that is kept from there, and the kept periods before it.
    private readonly int[] keptCrop;
    private readonly int[] keptBefore;
    private bool keepsMoves;

    public BestResponse(Job job, Draft draft, Random random)
    {
        (problem, this.draft, this.random, pricer, occupancy) = (job.Problem, draft, random, job.NewPricer(), new OccupancyPrices(job.Problem));
        fill = Fill;
        isTangled = [.. Enumerable.Range(0, problem.Classes.Length).Select(MeetsARowTwice)];
        rows = new RowState[problem.Lower.Length];
        (keptCrop, keptBefore) = (new int[problem.Model.Periods], new int[(2 * problem.Model.Periods) + 1]);
    }

    /// <summary>What a unit of cost weighs against the violations.</summary>
    public double CostWeight { get; set; } = 1;

    /// <summary>A price on each period that a crop stands, to keep plots as empty as the rules allow.</summary>
    public double Thrift { get; set; }

    /// <summary>The share of a row's weight that slack in it is worth, which leaves other plots room to move.</summary>
    public double SlackWorth { get; set; }

    /// <summary>Adds further prices on the periods of a class's conflicts.</summary>
    public Action<int, OccupancyPrices>? Guide { get; set; }

    /// <summary>The best rotation for a plot that is empty, or null if its class has none.</summary>
    public Rotation? ForEmpty(int plot) => pricer.Price(draft.Plots[plot].Class, fill).Rotation;

    /// <summary>Gives a plot its best response unless that is worse, and tells how much was gained.</summary>
    public double Improve(int plot)
    {
        var (c, old) = draft.Plots[plot];
        var plots = problem.Classes[c];
        var (costBefore, isEmpty) = (draft.Cost, old.Moves.Length == 0);

        // Where moves of one rotation share rows, their prices hold only for a small change.
        keepsMoves = isTangled[c] && !isEmpty && random.Next(4) > 0;
        var change = draft.Set(plot, keepsMoves ? OutsideRandomWindow(plots, old) : Rotation.None);
        var response = pricer.Price(c, fill);
        var mayVanish = plots.Count is null && !keepsMoves && response.Value >= 0;
        keepsMoves = false;

        var next = mayVanish ? Rotation.None : response.Rotation ?? old;
        change += draft.Set(plot, next) + (CostWeight * (draft.Cost - costBefore));
        if (change <= 1e-12 || (isEmpty && plots.Count is not null) || (SlackWorth > 0 && !isTangled[c]))
            return -change;
        draft.Set(plot, old);
        return 0;
    }

    private Rotation OutsideRandomWindow(PlotClass plots, Rotation rotation)
    {
        var (periods, moves) = (problem.Model.Periods, plots.Graph.Moves);
        var (first, length) = (random.Next(periods), (int)Math.Pow(periods + 1, random.NextDouble()));
        bool IsKept(int move) => (moves[move].Start - 1 - first + periods) % periods is var offset && offset >= length && offset + Covered(moves[move].Start, moves[move].Duration) <= periods;
        List<int> kept = [.. rotation.Moves.Where(move => move != plots.Use && IsKept(move))];

        Array.Fill(keptCrop, -1);
        Array.Clear(keptBefore);
        foreach (var move in kept.Select(move => moves[move]))
        {
            keptCrop[move.Start - 1] = move.Crop;
            for (var t = move.Start - 1; t < move.Start - 1 + Covered(move.Start, move.Duration); t++)
                keptBefore[1 + (t % periods)] = keptBefore[1 + periods + (t % periods)] = 1;
        }

        for (var t = 1; t < keptBefore.Length; t++)
            keptBefore[t] += keptBefore[t - 1];
        return new Rotation([.. kept]);
    }

    private int Covered(int start, int duration) => problem.Model.IsCyclic ? duration : Math.Min(duration, problem.Model.Periods + 1 - start);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int plotClass, Span<double> prices)
    {
        var plots = problem.Classes[plotClass];
        WorkClock.Spend((Effort.Step * rows.Length) + (Effort.Number * plots.Terms.Rows.Length));
        for (var row = 0; row < rows.Length; row++)
        {
            var (need, room, weight) = (problem.Lower[row] - draft.Activities[row], problem.Upper[row] - draft.Activities[row], draft.Weights.Rows[row]);
            if (problem.IsSoft(row))
                weight = CostWeight * problem.Model.Rows[row].Weight;
            var slope = SlackWorth * weight * ((double.IsFinite(room) ? 1 : 0) - (double.IsFinite(need) ? 1 : 0));
            rows[row] = new RowState(need, room, Math.Max(0, Math.Max(need, -room)), weight, slope);
        }

        var (costs, starts, indices, values, states, costWeight) = (plots.Costs, plots.Terms.Starts, plots.Terms.Rows, plots.Terms.Values, rows, CostWeight);
        for (var move = 0; move < costs.Length; move++)
        {
            var price = costs[move] == double.PositiveInfinity ? costs[move] : costWeight * costs[move];
            for (var k = starts[move]; k < starts[move + 1]; k++)
            {
                ref readonly var row = ref states[indices[k]];
                var value = values[k];
                price += (row.Weight * (double.MaxNative(0, double.MaxNative(row.Need - value, value - row.Room)) - row.Violation)) + (row.Slope * value);
            }

            prices[move] = price;
        }

        var periods = problem.Model.Periods;
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            var target = occupancy.Of(channel);
            var loads = draft.Loads.AsSpan(conflict * periods, periods);
            var weights = draft.Weights.Conflicts.AsSpan(conflict * periods, periods);
            for (var t = 0; t < loads.Length; t++)
                target[t] += Math.Min(loads[t], 1) * weights[t];
        }

        Guide?.Invoke(plotClass, occupancy);
        occupancy.Apply(plots, prices);
        if (keepsMoves || Thrift > 0)
            Confine(plots, prices);
    }

    private void Confine(PlotClass plots, Span<double> prices)
    {
        var moves = plots.Graph.Moves;
        for (var m = 0; m < moves.Length; m++)
        {
            var (crop, start, duration, _) = moves[m];
            if (keepsMoves && keptCrop[start - 1] == crop)
                prices[m] = double.IsFinite(plots.Costs[m]) ? CostWeight * plots.Costs[m] : plots.Costs[m];
            else if (keepsMoves && keptBefore[start - 1 + Covered(start, duration)] > keptBefore[start - 1])
                prices[m] = double.PositiveInfinity;
            else if (crop != 0)
                prices[m] += Thrift * duration;
        }
    }

    private bool MeetsARowTwice(int plotClass)
    {
        var plots = problem.Classes[plotClass];
        if (problem.Conflicts.Memberships[plotClass].Any(member => problem.Model.Conflicts[member.Conflict].Occupants.All(occupant => occupant.Class == plotClass)))
            return true;

        return plots.Terms.Entries.GroupBy(entry => entry.Row, entry => entry.Column).Any(moves => !plots.AreExclusive([.. moves]));
    }

    private readonly record struct RowState(double Need, double Room, double Violation, double Weight, double Slope);
}
