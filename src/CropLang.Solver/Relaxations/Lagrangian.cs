using System.Runtime.CompilerServices;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Core;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Relaxations;

/// <summary>The relaxation at some multipliers.</summary>
/// <param name="Bound">Valid whatever the multipliers are, so it does not rest on an LP's tolerances.</param>
/// <param name="Rotations">The cheapest of each class.</param>
internal sealed record Relaxed(double Bound, Priced[] Rotations);

/// <summary>Prices the rows and conflicts instead of enforcing them, which leaves a path problem for each class.</summary>
internal sealed class Lagrangian(Problem problem, Pricer pricer)
{
    private readonly OccupancyPrices occupancy = new(problem);

    // The cheapest rotations before any search restricts them.
    private readonly Priced[] unpriced = problem.HasUnlimitedClass ? pricer.PriceAll((c, prices) => problem.Classes[c].Costs.CopyTo(prices)) : [];

    /// <summary>Each plot on its own: a first bound, and the optimum if nothing links the plots.</summary>
    public static void SolveApart(Job job)
    {
        var apart = new Lagrangian(job.Problem, job.NewPricer()).Evaluate(Multipliers.Zero(job.Problem));
        job.Board.Raise(apart.Bound);
        job.Board.Offer([.. job.Problem.Classes.SelectMany((plots, c) => Enumerable.Repeat(new Column(c, apart.Rotations[c].Rotation ?? Rotation.None), plots.Count ?? 0))]);
    }

    /// <summary>
    /// With <paramref name="costWeight"/> 0 the costs are ignored, and a positive bound proves that there is no solution.
    /// <paramref name="adjust"/> may bar moves and price further rows, whose right-hand sides add <paramref name="constant"/>.
    /// </summary>
    public Relaxed Evaluate(Multipliers multipliers, double costWeight = 1, MovePrices? adjust = null, double constant = 0)
    {
        multipliers = problem.Admissible(multipliers, costWeight);
        var rotations = pricer.PriceAll((c, prices) =>
        {
            ReducedCosts(c, multipliers, costWeight, prices);
            adjust?.Invoke(c, prices);
        });

        var bound = constant + Constant(multipliers, costWeight);
        for (var c = 0; c < rotations.Length; c++)
            bound += problem.Classes[c].Count is { } count ? count * rotations[c].Value : 0;
        return new Relaxed(problem.HasUnlimitedClass ? WithUnlimited(bound, rotations, costWeight) : bound, rotations);
    }

    /// <summary>The part of the bound that no plot adds to, for admissible multipliers. The rows count as wide as the verifier takes them.</summary>
    public double Constant(Multipliers multipliers, double costWeight)
    {
        var bound = (costWeight * problem.Model.FixedCost) - Sum(multipliers.Conflicts);
        for (var row = 0; row < multipliers.Rows.Length; row++)
        {
            if (multipliers.Rows[row] is var price and not 0)
                bound += price * (price > 0 ? problem.Lower[row] - Numbers.RowTolerance : problem.Upper[row] + Numbers.RowTolerance);
        }

        return bound;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReducedCosts(int plotClass, Multipliers multipliers, double costWeight, Span<double> prices)
    {
        var plots = problem.Classes[plotClass];
        var (costs, starts, rows, values, duals) = (plots.Costs, plots.Terms.Starts, plots.Terms.Rows, plots.Terms.Values, multipliers.Rows);
        for (var move = 0; move < costs.Length; move++)
        {
            var price = costs[move] == double.PositiveInfinity ? costs[move] : costWeight * costs[move];
            for (var k = starts[move]; k < starts[move + 1]; k++)
                price -= duals[rows[k]] * values[k];
            prices[move] = price;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum;
    }

    // One rotation of negative value, taken without end, leaves no bound. If every plot costs something, the multipliers
    // can be scaled down until there is none (Farley's bound); the relaxation is concave in that scale.
    private double WithUnlimited(double bound, Priced[] rotations, double costWeight)
    {
        var (scale, atZero) = (1.0, problem.Model.FixedCost);
        var noise = 1e-9 * (costWeight == 0 ? 1 : problem.Stakes.Max());
        for (var c = 0; c < rotations.Length; c++)
        {
            var least = unpriced[c].Value;
            if (problem.Classes[c].Count is { } count)
                atZero += count * least;
            else if (rotations[c].Value < -noise)
                scale = Math.Min(scale, costWeight > 0 && least > 0 ? least / (least - rotations[c].Value) : 0);
        }

        var canScale = Enumerable.Range(0, rotations.Length).All(c => problem.Classes[c].Count is not null || unpriced[c].Value >= 0);
        return scale == 1 || double.IsPositiveInfinity(bound) ? bound : scale > 0 && canScale ? (scale * bound) + ((1 - scale) * atZero) : double.NegativeInfinity;
    }
}
