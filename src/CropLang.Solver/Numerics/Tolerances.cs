namespace CropLang.Solver.Numerics;

/// <summary>
/// Every tolerance that an answer rests on. How far a row may be missed is the language's, and comes with each row.
/// A number elsewhere may steer a search, but never decides that a plan is valid or that a bound holds.
/// </summary>
internal static class Tolerances
{
    /// <summary>The relative gap that counts as a proof: the language's 1e-6, less room for printing.</summary>
    public const double ProofGap = 0.99e-6;

    /// <summary>An exact search may pass over plans that beat the best by less than this share of its cost.</summary>
    public const double Tie = 1e-7;

    /// <summary>A number this near to a whole one is not worth a branch.</summary>
    public const double Whole = 1e-6;

    /// <summary>Results that differ by this share of the terms behind them differ by rounding alone.</summary>
    public const double Noise = 1e-12;

    /// <summary>Two results that differ by this many times their rounding disagree: that is a fault of ours.</summary>
    public const double Disagreement = 1000;

    /// <summary>
    /// A rotation whose value is 0 but for rounding is charged that rounding this many times under <c>count any</c>.
    /// No plan is built with more plots.
    /// </summary>
    public const int MostPlots = 1_000_000;

    // Half the distance from 1 to the next double, and the steps that have gone into a coefficient.
    private const double Roundoff = 1.12e-16;
    private const int EarlierSteps = 16;

    /// <summary>The most that rounding moves a sum of so many terms, as a share of their sizes added up.</summary>
    public static double OfSum(double terms) => Roundoff * (terms + EarlierSteps);

    /// <summary>How far a number lies from a whole one; 0 if that is not worth a branch.</summary>
    public static double Fractionality(double number)
    {
        var distance = Math.Abs(number - Math.Round(number));
        return distance > Whole ? distance : 0;
    }
}
