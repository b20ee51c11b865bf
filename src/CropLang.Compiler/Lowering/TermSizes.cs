using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>
/// How large the terms of a linear form are before they cancel. The verifier adds them up in another order, and
/// compares the two sides as written, so these sizes say how far its answer can lie from the lowered one.
/// </summary>
/// <param name="form">The form.</param>
/// <param name="mostMoves">The most moves that a plan makes.</param>
internal sealed class TermSizes(LinearForm form, double mostMoves)
{
    private double largestPositive;
    private double largestNegative;
    private double mostCancelled;

    /// <summary>
    /// How far rounding can move the form's value, beyond what the sizes of its coefficients explain.
    /// </summary>
    public double Rounding => Numbers.Rounding * (form.ConstantSize + (mostMoves * mostCancelled));

    public void AddTerm(double term)
    {
        largestPositive = Math.Max(largestPositive, term);
        largestNegative = Math.Max(largestNegative, -term);
    }

    /// <summary>Notes a coefficient, and the sizes of the terms that it is the sum of.</summary>
    public void AddCoefficient(double value, double size) =>
        mostCancelled = Math.Max(mostCancelled, size - Math.Abs(value));

    /// <summary>
    /// As <see cref="Row.Tolerance"/>, for a comparison with a sum over the plan on one side or on both.
    /// </summary>
    public double Tolerance(bool hasTwoSums)
    {
        // Where the sides are about equal, the terms of either sign add up to no more than
        // the others and the constants.
        var mostTerms = mostMoves * (1 + form.Aggregates.Count + form.Trees.Count);
        var ofTerms = hasTwoSums ? 2 * mostTerms * Math.Min(largestPositive, largestNegative) : 0;
        return Math.Max(Numbers.RowTolerance, Numbers.EqualWithin * (form.ConstantSize + ofTerms)) + Rounding;
    }
}
