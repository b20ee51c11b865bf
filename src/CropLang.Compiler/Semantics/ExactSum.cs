namespace CropLang.Compiler.Semantics;

/// <summary>
/// A sum whose error does not grow with the number of its terms (Neumaier's compensation), so that a plan of many plots
/// meets a row or misses it in whatever order they are added.
/// </summary>
internal struct ExactSum
{
    private double sum;
    private double lost;

    public readonly double Value => Numbers.IsFinite(sum) ? sum + lost : sum;

    /// <summary>The sizes of the terms, added up before they cancel.</summary>
    public double Size { get; private set; }

    public static double Of(IEnumerable<double> terms)
    {
        var total = default(ExactSum);
        foreach (var term in terms)
            total.Add(term);
        return total.Value;
    }

    public void Add(double term)
    {
        var next = sum + term;
        lost += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
        sum = next;
        Size += Math.Abs(term);
    }
}
