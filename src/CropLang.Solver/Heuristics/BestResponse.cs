using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Re-prices one plot against the rest of a draft. A move is charged what it adds to the weighted violation, so a
/// harvest gains only as much as is short. Where a rotation meets each row once, the cheapest path is the exact best
/// response.
/// </summary>
internal sealed class BestResponse
{
    // One response in so many rebuilds a tangled plot whole: its prices are less exact, but it can move further.
    private const int WholeOneIn = 4;

    // A response that is worse by no more than this is a tie, and is taken so that the draft keeps moving.
    private const double Tie = 1e-12;

    private readonly Problem problem;
    private readonly Draft draft;
    private readonly Random random;
    private readonly Pricer pricer;
    private readonly OccupancyPrices occupancy;
    private readonly MovePrices fill;
    private readonly RowState[] rows;

    // By class: whether a rotation can meet a row or conflict twice, so that the prices of its moves do not add up.
    private readonly bool[] isTangled;

    // For a response within a window: by period, the crop that is kept from there, and the kept periods before it.
    private readonly int[] keptCrop;
    private readonly int[] keptBefore;
    private bool keepsMoves;

    public BestResponse(Job job, Draft draft, Random random)
    {
        problem = job.Problem;
        this.draft = draft;
        this.random = random;
        pricer = job.NewPricer();
        occupancy = new OccupancyPrices(problem);
        fill = Fill;
        isTangled = [.. Enumerable.Range(0, problem.Classes.Length).Select(MeetsARowTwice)];
        rows = new RowState[problem.Lower.Length];
        keptCrop = new int[problem.Model.Periods];
        keptBefore = new int[(2 * problem.Model.Periods) + 1];
    }

    /// <summary>What a unit of cost weighs against the violations.</summary>
    public double CostWeight { get; set; } = 1;

    /// <summary>A price on each period that a crop stands, to keep plots as empty as the rules allow.</summary>
    public double Thrift { get; set; }

    /// <summary>The share of a row's weight that slack in it is worth, which leaves other plots room to move.</summary>
    public double SlackWorth { get; set; }

    /// <summary>Adds further prices on the periods of a class's conflicts.</summary>
    public Action<int, OccupancyPrices>? Guide { get; init; }

    /// <summary>The best rotation for a plot that is empty, or null if its class has none.</summary>
    public Rotation? ForEmpty(int plot) => pricer.Price(draft.Plots[plot].Class, fill).Rotation;

    /// <summary>Gives a plot its best response unless that is worse.</summary>
    public void Improve(int plot)
    {
        var (c, old) = draft.Plots[plot];
        var plots = problem.Classes[c];
        var costBefore = draft.Cost;
        var isEmpty = old.Moves.Length == 0;

        // Where moves of one rotation share rows, their prices hold only for a small change.
        keepsMoves = isTangled[c] && !isEmpty && random.Next(WholeOneIn) > 0;
        var change = draft.Set(plot, keepsMoves ? OutsideRandomWindow(plots, old) : Rotation.None);
        var response = pricer.Price(c, fill);
        var mayVanish = plots.Count is null && !keepsMoves && response.Value >= 0;
        keepsMoves = false;

        var next = mayVanish ? Rotation.None : response.Rotation ?? old;
        var violationAdded = draft.Set(plot, next);
        change += violationAdded + (CostWeight * (draft.Cost - costBefore));
        var mustBeFilled = isEmpty && plots.Count is not null;
        var tradesForSlack = SlackWorth > 0 && !isTangled[c];
        var isTaken = change <= Tie || mustBeFilled || tradesForSlack;
        if (!isTaken)
            draft.Set(plot, old);
    }

    private Rotation OutsideRandomWindow(PlotClass plots, Rotation rotation)
    {
        var periods = problem.Model.Periods;
        var moves = plots.Graph.Moves;
        var first = random.Next(periods);

        // Even on a logarithmic scale, so most windows are short.
        var length = (int)Math.Pow(periods + 1, random.NextDouble());
        bool IsOutside(Move move)
        {
            var offset = (move.Start - 1 - first + periods) % periods;
            return offset >= length && offset + Covered(move.Start, move.Duration) <= periods;
        }

        int[] kept = [.. rotation.Moves.Where(move => move != plots.Use && IsOutside(moves[move]))];
        MarkKept(moves, kept);
        return new Rotation(kept);
    }

    private void MarkKept(Move[] moves, int[] kept)
    {
        var periods = problem.Model.Periods;
        Array.Fill(keptCrop, -1);
        Array.Clear(keptBefore);
        foreach (var move in kept)
        {
            var (crop, start, duration, _) = moves[move];
            keptCrop[start - 1] = crop;
            for (var t = start - 1; t < start - 1 + Covered(start, duration); t++)
            {
                keptBefore[1 + (t % periods)] = 1;
                keptBefore[1 + periods + (t % periods)] = 1;
            }
        }

        for (var t = 1; t < keptBefore.Length; t++)
            keptBefore[t] += keptBefore[t - 1];
    }

    private int Covered(int start, int duration) =>
        problem.Model.IsCyclic ? duration : Math.Min(duration, problem.Model.Periods + 1 - start);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int plotClass, Span<double> prices)
    {
        var plots = problem.Classes[plotClass];
        WorkClock.Spend((Effort.Step * rows.Length) + (Effort.Number * plots.Terms.Rows.Length));
        ReadRows();
        PriceMoves(plots, prices);
        PriceConflicts(plotClass);
        Guide?.Invoke(plotClass, occupancy);
        occupancy.Apply(plots, prices);
        if (keepsMoves || Thrift > 0)
            Confine(plots, prices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows()
    {
        for (var row = 0; row < rows.Length; row++)
        {
            var need = problem.Lower[row] - draft.Activities[row];
            var room = problem.Upper[row] - draft.Activities[row];
            var weight = problem.IsSoft(row) ? CostWeight * problem.Model.Rows[row].Weight : draft.Weights.Rows[row];
            var slackUsed = (double.IsFinite(room) ? 1 : 0) - (double.IsFinite(need) ? 1 : 0);
            var violation = Math.Max(0, Math.Max(need, -room));
            rows[row] = new RowState(need, room, violation, weight, Slope: SlackWorth * weight * slackUsed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceMoves(PlotClass plots, Span<double> prices)
    {
        var (starts, rowOf, values) = plots.Terms;
        var costs = plots.Costs;
        var states = rows;
        var costWeight = CostWeight;
        for (var move = 0; move < costs.Length; move++)
        {
            var price = costs[move] == double.PositiveInfinity ? costs[move] : costWeight * costs[move];
            for (var k = starts[move]; k < starts[move + 1]; k++)
            {
                ref readonly var row = ref states[rowOf[k]];
                var value = values[k];
                var violation = double.MaxNative(0, double.MaxNative(row.Need - value, value - row.Room));
                price += (row.Weight * (violation - row.Violation)) + (row.Slope * value);
            }

            prices[move] = price;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceConflicts(int plotClass)
    {
        var periods = problem.Model.Periods;
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            var target = occupancy.Of(channel);
            var loads = draft.Loads.AsSpan(conflict * periods, periods);
            var weights = draft.Weights.Conflicts.AsSpan(conflict * periods, periods);
            for (var t = 0; t < loads.Length; t++)
                target[t] += Math.Min(loads[t], 1) * weights[t];
        }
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
        var conflicts = problem.Conflicts.Memberships[plotClass];
        if (conflicts.Any(member => !problem.Model.Conflicts[member.Conflict].IsBetweenPlots()))
            return true;

        var movesByRow = plots.Terms.Entries.GroupBy(entry => entry.Row, entry => entry.Column);
        return movesByRow.Any(moves => !plots.AreExclusive([.. moves]));
    }

    private readonly record struct RowState(double Need, double Room, double Violation, double Weight, double Slope);
}
