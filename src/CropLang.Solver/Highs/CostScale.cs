namespace CropLang.Solver.Highs;

internal static class CostScale
{
    /// <summary>A power of two that brings the largest cost to between 1 and about a million, where HiGHS's absolute tolerances fit.</summary>
    public static double Of(IEnumerable<double> costs)
    {
        var largest = costs.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        if (largest == 0)
            return 1;
        var exponent = Math.ILogB(largest);
        return Math.ScaleB(1, Math.Clamp(exponent, 0, 20) - exponent);
    }
}
