using System.Runtime.CompilerServices;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>Rates a changing tally by the latest cuts: the highest optimality cut, plus a penalty for the most broken feasibility cut.</summary>
internal sealed class CutScore
{
    private const int MostCuts = 48;

    private readonly TallyCut[] cuts;
    private readonly int optimalityCuts;
    private readonly double penalty;

    // By entry of the tally, then by cut.
    private readonly double[][] slopes;
    private readonly double[] values;
    private readonly int[] rated;

    public CutScore(IReadOnlyList<TallyCut> all, int size)
    {
        cuts = [.. all.Where(cut => !cut.IsFeasibility).TakeLast(MostCuts), .. all.Where(cut => cut.IsFeasibility).TakeLast(MostCuts)];
        optimalityCuts = cuts.Count(cut => !cut.IsFeasibility);
        penalty = 2 * Math.Max(1e-6, cuts.Take(optimalityCuts).Select(cut => cut.Slopes.Max() - cut.Slopes.Min()).DefaultIfEmpty().Max());
        slopes = [.. Enumerable.Range(0, size).Select(k => cuts.Select(cut => cut.Slopes[k]).ToArray())];
        (values, rated) = ([.. cuts.Select(cut => cut.Constant)], new int[size]);
    }

    /// <summary>Whether the tally rated last breaks no feasibility cut.</summary>
    public bool IsFeasible { get; private set; }

    /// <summary>Rates a tally that differs from the last one only in some entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(int[] tally, List<int> touched)
    {
        WorkClock.Spend((Effort.Step * (4 + touched.Count)) + (Effort.Number * 3 * values.Length));
        foreach (var k in touched)
        {
            if (tally[k] - rated[k] is var change and not 0)
            {
                var own = slopes[k];
                for (var i = 0; i < own.Length; i++)
                    values[i] += change * own[i];
                rated[k] = tally[k];
            }
        }

        var (cost, broken) = (optimalityCuts > 0 ? values[0] : 0, 0.0);
        for (var i = 1; i < optimalityCuts; i++)
            cost = double.MaxNative(cost, values[i]);
        for (var i = optimalityCuts; i < values.Length; i++)
            broken = double.MaxNative(broken, values[i]);
        IsFeasible = broken <= TallyCut.Margin;
        return cost + (penalty * broken);
    }
}
