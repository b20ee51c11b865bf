using System.Collections;
using System.Numerics;

namespace CropLang.Solver.Core;

/// <summary>
/// The values that the cost can take: multiples of the coefficients' greatest common divisor and, where only the use of
/// plots costs anything, sums of those costs (the knapsack of Alfandari et al., section 4.2).
/// </summary>
internal sealed class CostLattice
{
    private const double Resolution = 1e6;
    private const int MostSums = 2_000_000;

    private readonly double fixedCost;
    private readonly BitArray? sums;

    public CostLattice(Problem problem)
    {
        fixedCost = problem.Model.FixedCost;
        var divisor = BigInteger.Zero;
        if (problem.Model.Rows.Where((row, r) => problem.IsSoft(r) && row.Step == 0).Any())
            return;
        var others = problem.Model.Rows.Select(row => row.Weight).Concat(problem.Model.Layout?.TreeClasses.Select(trees => trees.Cost) ?? []);
        foreach (var cost in problem.Classes.SelectMany(plots => plots.Costs).Concat(others).Where(cost => cost != 0 && double.IsFinite(cost)).Distinct())
        {
            var units = Math.Abs(cost) * Resolution;
            if (units is > 1e14 or < 0.5 || Math.Abs(units - Math.Round(units)) > 1e-14 * units)
                return;
            divisor = BigInteger.GreatestCommonDivisor(divisor, (long)Math.Round(units));
        }

        Step = (double)divisor / Resolution;
        if (Step > 0 && problem.CostsOnlyUse && !problem.HasUnlimitedClass)
            sums = SubsetSums([.. problem.Classes.SelectMany(plots => Enumerable.Repeat(Math.Round(plots.Costs[plots.Use] / Step), plots.Count!.Value))]);
    }

    /// <summary>0 if the costs have no common step.</summary>
    public double Step { get; }

    /// <summary>The least value that the cost can take at or above a bound, which may itself be a rounding error too high.</summary>
    public double RoundUp(double bound)
    {
        if (Step == 0 || !double.IsFinite(bound))
            return bound;
        var slack = 1e-7 * (Math.Abs(bound) + Math.Abs(fixedCost)) + (1e-5 * Step);
        var steps = Math.Ceiling((bound - fixedCost - slack) / Step);
        while (sums is not null && steps < sums.Length && (steps < 0 || !sums[(int)steps]))
            steps = Math.Max(0, steps + 1);
        return slack > Step / 2 ? bound : fixedCost + (steps * Step);
    }

    /// <summary>The highest value that a solution better than one of this cost can have.</summary>
    public double Below(double cost)
    {
        var least = 1e-7 * Math.Abs(cost);
        if (Step <= least || !double.IsFinite(cost))
            return double.IsFinite(cost) ? cost - Math.Max(least, 1e-10) : cost;
        var steps = Math.Round((cost - fixedCost) / Step) - 1;
        while (sums is not null && steps > 0 && steps < sums.Length && !sums[(int)steps])
            steps--;
        return fixedCost + (steps * Step);
    }

    private static BitArray? SubsetSums(double[] sizes)
    {
        var total = sizes.Sum();
        if (total > MostSums || total * sizes.Length > 500.0 * MostSums)
            return null;
        var reachable = new BitArray((int)total + 1) { [0] = true };
        foreach (var size in sizes)
            reachable.Or(new BitArray(reachable).LeftShift((int)size));
        return reachable;
    }
}
