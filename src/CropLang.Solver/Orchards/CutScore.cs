using System.Runtime.CompilerServices;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Rates a changing tally by the latest cuts: the highest optimality cut, plus a penalty for the most broken
/// feasibility cut.
/// </summary>
internal sealed class CutScore
{
    // Of each kind. More cuts rate more truly, and make every move dearer.
    private const int MostCuts = 48;

    // Breaking a cut by 1 costs this many times what a cell can gain by changing its class, and never nothing.
    private const double PenaltyFactor = 2;
    private const double LeastSpread = 1e-6;

    private readonly int optimalityCuts;
    private readonly double penalty;

    // By entry of the tally, then by cut, with the optimality cuts first.
    private readonly double[][] slopes;
    private readonly double[] values;
    private readonly int[] rated;

    public CutScore(IReadOnlyList<TallyCut> all, int tallySize)
    {
        var optimality = all.Where(cut => !cut.IsFeasibility).TakeLast(MostCuts).ToList();
        TallyCut[] cuts = [.. optimality, .. all.Where(cut => cut.IsFeasibility).TakeLast(MostCuts)];
        optimalityCuts = optimality.Count;
        var spread = optimality.Select(cut => cut.Slopes.Max() - cut.Slopes.Min()).DefaultIfEmpty().Max();
        penalty = PenaltyFactor * Math.Max(LeastSpread, spread);
        slopes = [.. Enumerable.Range(0, tallySize).Select(entry => cuts.Select(cut => cut.Slopes[entry]).ToArray())];
        values = [.. cuts.Select(cut => cut.Constant)];
        rated = new int[tallySize];
    }

    /// <summary>Whether the tally rated last breaks no feasibility cut.</summary>
    public bool IsFeasible { get; private set; }

    /// <summary>Rates a tally that differs from the last one only in some entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(int[] tally, List<int> touched)
    {
        WorkClock.Spend((Effort.Step * (4 + touched.Count)) + (Effort.Number * 3 * values.Length));
        foreach (var entry in touched)
        {
            var change = tally[entry] - rated[entry];
            if (change == 0)
                continue;
            var ofEntry = slopes[entry];
            for (var i = 0; i < ofEntry.Length; i++)
                values[i] += change * ofEntry[i];
            rated[entry] = tally[entry];
        }

        var cost = optimalityCuts > 0 ? values[0] : 0;
        for (var i = 1; i < optimalityCuts; i++)
            cost = double.MaxNative(cost, values[i]);
        var broken = 0.0;
        for (var i = optimalityCuts; i < values.Length; i++)
            broken = double.MaxNative(broken, values[i]);
        IsFeasible = broken <= TallyCut.Margin;
        return cost + (penalty * broken);
    }
}
