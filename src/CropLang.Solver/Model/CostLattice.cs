using System.Collections;
using System.Numerics;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>
/// The values that the cost can take: multiples of the coefficients' greatest common divisor and, where only the use of
/// plots costs anything, sums of those costs (the knapsack of Alfandari et al., section 4.2).
/// </summary>
internal sealed class CostLattice
{
    // Steps are sought among the multiples of a millionth.
    private const double Resolution = 1e6;

    // The table of sums stays within some megabits, and a fraction of a second.
    private const int MostSums = 2_000_000;
    private const double MostSumSteps = 1e9;

    private readonly double fixedCost;
    private readonly BitArray? sums;

    // How far the cost of a plan can lie off the lattice, because its coefficients are binary fractions.
    private readonly double drift;

    public CostLattice(Problem problem, bool hasAllCosts)
    {
        fixedCost = problem.Model.FixedCost;
        var penalties = problem.Rows.Where(row => double.IsFinite(row.Weight) && row.Weight > 0).ToList();
        var costs = problem.Classes.SelectMany(plots => plots.Costs)
            .Concat(problem.Model.Layout?.TreeClasses.Select(trees => trees.Cost) ?? [])
            .Concat(penalties.Select(row => row.Step > 0 || row.Grain == 0 ? row.Weight : row.Weight * row.Grain))
            .Where(cost => cost != 0 && double.IsFinite(cost))
            .ToHashSet();
        Smallest = costs.Select(Math.Abs).Append(1).Min();
        if (!hasAllCosts || penalties.Exists(row => row.Step == 0 && row.Leeway > 0))
            return;

        var (step, offset) = CommonStep(costs);
        var plots = problem.Classes.Sum(alike => (double)(alike.Count ?? Tolerances.MostPlots));
        drift = offset * plots * (problem.Model.Periods + 1);
        Step = drift < step / 8 ? step : 0;
        if (Step > 0 && problem.CostsOnlyUse && !problem.HasUnlimitedClass)
            sums = SubsetSums([.. problem.Classes.SelectMany(StepsOfEachPlot)]);
    }

    /// <summary>0 if the costs have no common step.</summary>
    public double Step { get; }

    /// <summary>The size of the smallest cost, and at most 1. It stands in for the size of a cost of 0.</summary>
    public double Smallest { get; }

    /// <summary>The least value that the cost can take at or above a bound.</summary>
    public Bound RoundUp(Bound bound)
    {
        var slack = drift + (Tolerances.Noise * (Math.Abs(bound.Value) + Math.Abs(fixedCost)));
        if (Step == 0 || !double.IsFinite(bound.Value) || slack > Step / 2)
            return bound;
        var steps = Math.Ceiling((bound.Safe - fixedCost - slack) / Step);
        while (sums is not null && steps < sums.Length && (steps < 0 || !sums[(int)steps]))
            steps = Math.Max(0, steps + 1);
        return Bound.Max(bound, Bound.Exact(fixedCost + (steps * Step)));
    }

    /// <summary>A solution that beats one of this cost, by more than a tie, costs at most this.</summary>
    public double Below(double cost)
    {
        if (!HasStepAt(cost))
            return double.IsFinite(cost) ? cost - Tie(cost) : cost;
        var steps = Math.Round((cost - fixedCost) / Step) - 1;
        while (sums is not null && steps > 0 && steps < sums.Length && !sums[(int)steps])
            steps--;
        return fixedCost + (steps * Step) + drift + (Tolerances.Noise * (Math.Abs(cost) + Math.Abs(fixedCost)));
    }

    /// <summary>Bounds the solutions that cost more than <see cref="Below"/> a solution's cost.</summary>
    public Bound NotBelow(double cost) => Bound.Exact(HasStepAt(cost) ? cost : Below(cost));

    // The divisor, and the most that a cost lies off its multiple. Whole numbers are exact however large they are.
    private static (double Step, double Offset) CommonStep(IEnumerable<double> costs)
    {
        var divisor = BigInteger.Zero;
        var offset = 0.0;
        foreach (var cost in costs.Select(Math.Abs))
        {
            var whole = Math.Floor(cost);
            var units = Math.Round((cost - whole) * Resolution);
            var miss = Math.Abs(cost - whole - (units / Resolution));
            if (miss > Tolerances.Noise * cost)
                return (0, 0);
            offset = Math.Max(offset, cost == whole ? 0 : miss + (Tolerances.OfSum(0) * Math.Min(1, cost)));
            divisor = BigInteger.GreatestCommonDivisor(divisor, (new BigInteger(whole) * (int)Resolution) + (int)units);
        }

        return ((double)divisor / Resolution, offset);
    }

    private static BitArray? SubsetSums(double[] sizes)
    {
        var total = sizes.Sum();
        if (total > MostSums || total * sizes.Length > MostSumSteps)
            return null;
        var reachable = new BitArray((int)total + 1) { [0] = true };
        foreach (var size in sizes)
            reachable.Or(new BitArray(reachable).LeftShift((int)size));
        return reachable;
    }

    private IEnumerable<double> StepsOfEachPlot(PlotClass plots) =>
        Enumerable.Repeat(Math.Round(plots.Costs[plots.Use] / Step), plots.Count!.Value);

    private double Tie(double cost) => Tolerances.Tie * (cost == 0 ? Smallest / 2 : Math.Abs(cost));

    private bool HasStepAt(double cost) =>
        double.IsFinite(cost) && Step > Tie(cost) + (4 * Tolerances.Noise * Math.Abs(fixedCost));
}
