using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>The cheapest rotations at some multipliers, and what they prove.</summary>
/// <param name="Bound">Valid whatever the multipliers are, so it does not rest on an LP's tolerances.</param>
/// <param name="Rotations">By class. No rotation's reduced cost is less than its value.</param>
/// <param name="Floor">
/// A plan costs at least this, plus what each of its plots costs above the cheapest rotation, plus the whole reduced
/// cost of each grid cell among trees and of each tree.
/// </param>
internal sealed record PricedClasses(Bound Bound, Priced[] Rotations, Bound Floor);

/// <summary>
/// Prices the rows and conflicts instead of enforcing them, which leaves a path problem for each class. Each move's
/// price is lowered by the rounding of its own terms, so a huge cost that no good plan pays does not blur the bound.
/// </summary>
internal sealed class Lagrangian
{
    private readonly Problem problem;
    private readonly Pricer pricer;
    private readonly OccupancyPrices occupancy;
    private readonly List<(int Move, double Price)>[] addedPrices;

    // The share of their sizes by which the terms of a rotation can be rounded, on the way to its value.
    private readonly double rounding;

    // The same for the prices of the conflicts, which are differences of running sums.
    private readonly double conflictRounding;

    // The cheapest rotations before any search restricts them.
    private readonly Priced[] unpriced;

    public Lagrangian(Problem problem, Pricer pricer)
    {
        this.problem = problem;
        this.pricer = pricer;
        occupancy = new OccupancyPrices(problem);
        addedPrices = [.. problem.Classes.Select(_ => new List<(int, double)>())];
        var periods = problem.Model.Periods;
        rounding = Tolerances.OfSum((3 * periods) + problem.Classes.Max(MostTermsOfAMove));
        var occupants = problem.Model.Conflicts.Select(conflict => conflict.Occupants.Length).DefaultIfEmpty().Max();
        conflictRounding = Tolerances.OfSum(problem.Conflicts.RowCount + (8.0 * periods * periods * occupants));
        var zero = Multipliers.Zero(problem);
        unpriced = problem.HasUnlimitedClass ? pricer.PriceAll((c, prices) => ReducedCosts(c, zero, 1, prices)) : [];
    }

    /// <summary>With a <paramref name="costWeight"/> of 0, a positive bound leaves no solution at any cost.</summary>
    /// <param name="multipliers">On the model's rows and conflicts.</param>
    /// <param name="costWeight">1 or 0.</param>
    /// <param name="restrictions">What holds beside the model. Of its rows only those with a dual count.</param>
    /// <param name="added">The duals of cuts and branches.</param>
    public PricedClasses Evaluate(
        Multipliers multipliers,
        double costWeight = 1,
        Restrictions? restrictions = null,
        IReadOnlyDictionary<MoveRow, double>? added = null)
    {
        multipliers = problem.Admissible(multipliers, costWeight);
        var sum = PriceSides(multipliers, costWeight, restrictions, added);
        pricer.MustUse = restrictions?.MustUse;
        var rotations = pricer.PriceAll((c, prices) => PricesAtNode(c, multipliers, costWeight, restrictions, prices));
        for (var c = 0; c < rotations.Length; c++)
            rotations[c] = rotations[c] with { Value = rotations[c].Value + PriceOfIdling(c, multipliers) };
        var conflicts = Sum(multipliers.Conflicts);
        sum.Add(-conflicts);
        foreach (var (plots, cheapest) in problem.Classes.Zip(rotations))
            sum.Add(plots is { IsInLayout: false, Count: > 0 } ? plots.Count.Value * cheapest.Value : 0);

        var bound = Bound.Of(sum).Blurred(conflictRounding * conflicts);
        if (!problem.HasUnlimitedClass)
            return new PricedClasses(problem.HasTrees ? Bound.None : bound, rotations, bound);
        var floor = bound + OfUnlimited(rotations, multipliers, costWeight);
        var scaled = costWeight > 0 ? Scaled(bound, rotations) : Bound.None;
        return new PricedClasses(problem.HasTrees ? Bound.None : Bound.Max(floor, scaled), rotations, floor);
    }

    /// <summary>
    /// See <see cref="Pricer.GuessAll"/>. It follows an <see cref="Evaluate"/> with these restrictions.
    /// </summary>
    public Rotation?[] Guess(Multipliers multipliers, Restrictions restrictions) =>
        pricer.GuessAll((c, prices) => PricesAtNode(c, multipliers, costWeight: 1, restrictions, prices));

    /// <summary>The same for some classes, in their order, where nothing restricts them.</summary>
    public IEnumerable<Rotation?> GuessSome(int[] classes, Multipliers multipliers)
    {
        var found = pricer.GuessSome(classes, (c, prices) => PricesAtNode(c, multipliers, costWeight: 1, null, prices));
        return classes.Select(c => found[c]);
    }

    /// <summary>Whether some multipliers show that there is no plan at any cost.</summary>
    public bool Refutes(Multipliers multipliers, Restrictions? restrictions = null) =>
        Evaluate(multipliers, costWeight: 0, restrictions).Bound.Safe > 0;

    /// <summary>The prices of the last <see cref="Evaluate"/>, given its arguments again.</summary>
    public void PricesAtNode(
        int plotClass, Multipliers multipliers, double costWeight, Restrictions? restrictions, Span<double> prices)
    {
        ReducedCosts(plotClass, multipliers, costWeight, prices);
        foreach (var (move, price) in addedPrices[plotClass])
            prices[move] += price - (rounding * Math.Abs(price));
        prices[problem.Classes[plotClass].Use] -= PriceOfIdling(plotClass, multipliers);
        restrictions?.BarPrices(plotClass, prices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReducedCosts(int plotClass, Multipliers multipliers, double costWeight, Span<double> prices)
    {
        var plots = problem.Classes[plotClass];
        var (starts, rows, values) = plots.Terms;
        var costs = plots.Costs;
        var duals = multipliers.Rows;
        var shade = rounding;
        for (var move = 0; move < costs.Length; move++)
        {
            if (costs[move] == double.PositiveInfinity)
            {
                prices[move] = double.PositiveInfinity;
                continue;
            }

            var price = costWeight * costs[move];
            var size = Math.Abs(price);
            for (var k = starts[move]; k < starts[move + 1]; k++)
            {
                var term = duals[rows[k]] * values[k];
                price -= term;
                size += Math.Abs(term);
            }

            prices[move] = price - (shade * size);
        }

        var periods = problem.Model.Periods;
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            var target = occupancy.Of(channel);
            var source = multipliers.Conflicts.AsSpan(conflict * periods, periods);
            for (var t = 0; t < source.Length; t++)
                target[t] += source[t];
        }

        occupancy.Apply(plots, prices);
    }

    private static int MostTermsOfAMove(PlotClass plots) =>
        plots.Terms.Starts.Zip(plots.Terms.Starts.Skip(1), (first, end) => end - first).Max();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum;
    }

    // No move marks a plot as idle, so every rotation pays this and the plot's use gets it back.
    private double PriceOfIdling(int plotClass, Multipliers multipliers)
    {
        var periods = problem.Model.Periods;
        var price = 0.0;
        foreach (var wait in problem.Conflicts.WaitsFilledIfIdle(plotClass))
            price += Sum(multipliers.Conflicts.AsSpan(wait * periods, periods));
        return price;
    }

    // What the sides of the rows add to the bound, each as far out as a plan can lie. Also notes the added prices.
    private ExactSum PriceSides(
        Multipliers multipliers,
        double costWeight,
        Restrictions? restrictions,
        IReadOnlyDictionary<MoveRow, double>? added)
    {
        var sum = default(ExactSum);
        sum.Add(costWeight * problem.Model.FixedCost);
        foreach (var (row, price) in multipliers.Rows.Index().Where(pair => pair.Item != 0))
        {
            var leeway = restrictions?.Missed.Contains(row) == true ? 0 : problem.Rows[row].Leeway;
            sum.Add(price * (price > 0 ? problem.Lower[row] - leeway : problem.Upper[row] + leeway));
        }

        Array.ForEach(addedPrices, prices => prices.Clear());
        foreach (var (row, dual) in added?.Where(pair => pair.Value != 0) ?? [])
        {
            sum.Add(dual * (dual > 0 ? row.Lower : row.Upper));
            foreach (var (c, move, value) in row.Terms)
                addedPrices[c].Add((move, -dual * value));
        }

        return sum;
    }

    // A rotation of negative value, taken without end, leaves no bound, unless its value is rounding alone.
    private Bound OfUnlimited(Priced[] rotations, Multipliers multipliers, double costWeight)
    {
        var loss = 0.0;
        foreach (var (c, (value, rotation)) in rotations.Index())
        {
            if (problem.Classes[c].Count is not null || value >= 0)
                continue;
            var column = new Column(c, rotation!);
            var size = (costWeight * rotation!.Moves.Sum(move => Math.Abs(problem.Classes[c].Costs[move])))
                + problem.TermsOf(column).Sum(term => Math.Abs(multipliers.Rows[term.Row] * term.Value))
                + addedPrices[c].Where(pair => rotation.Has(pair.Move)).Sum(pair => Math.Abs(pair.Price));
            if (value < -(Tolerances.Noise + rounding) * size)
                return Bound.None;
            loss -= Tolerances.MostPlots * value;
        }

        return Bound.Within(0, loss);
    }

    // If every plot costs something, the multipliers can be scaled down until no rotation has a negative value
    // (Farley's bound). The relaxation is concave in that scale.
    private Bound Scaled(Bound bound, Priced[] rotations)
    {
        var scale = 1.0;
        var atZero = Bound.Exact(problem.Model.FixedCost);
        for (var c = 0; c < rotations.Length; c++)
        {
            var least = unpriced[c].Value;
            if (problem.Classes[c].Count is { } count)
                atZero += count * Bound.Exact(least);
            else if (least < 0)
                return Bound.None;
            else if (rotations[c].Value < 0)
                scale = Math.Min(scale, (1 - rounding) * least / (least - rotations[c].Value));
        }

        return scale is > 0 and < 1 ? (scale * bound) + ((1 - scale) * atZero) : Bound.None;
    }
}
