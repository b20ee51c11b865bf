using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// A linear function of the tally: a lower bound on the cost or, for a feasibility cut, something that cannot be
/// positive. Its numbers are lowered by all that rounding can add, in whatever order they are summed.
/// </summary>
internal sealed record TallyCut(double Constant, double[] Slopes, bool IsFeasibility)
{
    /// <summary>A feasibility cut counts as broken only above this. Its largest slope is 1.</summary>
    public const double Margin = 1e-6;

    public double At(ReadOnlySpan<int> tally)
    {
        var value = Constant;
        for (var k = 0; k < tally.Length; k++)
            value += Slopes[k] * tally[k];
        return value;
    }

    /// <summary>What it says of the plans with a tally.</summary>
    public Bound BoundAt(ReadOnlySpan<int> tally)
    {
        if (IsFeasibility)
            return At(tally) > Margin ? Bound.Infeasible : Bound.None;
        return Bound.Exact(At(tally));
    }
}
