using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Moves the sides of a row in to the values that its sum can take.</summary>
internal static class RowTightener
{
    private const double Resolution = 1e3;

    /// <summary>A row that can never fail comes back with no finite side.</summary>
    public static Row Tighten(Row row, IReadOnlyList<Term> terms)
    {
        // A demand for nothing, and its like.
        var lower = row.Lower <= 0 && terms.All(term => term.Value >= 0) ? double.NegativeInfinity : row.Lower;
        var upper = row.Upper >= 0 && terms.All(term => term.Value <= 0) ? double.PositiveInfinity : row.Upper;

        // A preference is charged by how far it is missed, so its sides stay. "At least 22.5 cells" is at least 23.
        if (row.Rule is not { IsSoft: true } && CommonStep(terms) is > 0 and var step)
        {
            double Slack(double side) => Numbers.RowTolerance + (1e-11 * Math.Abs(side));
            var (least, most) = (step * Math.Ceiling((lower - Slack(lower)) / step), step * Math.Floor((upper + Slack(upper)) / step));
            if (least <= most)
                (lower, upper) = (least - lower > Slack(lower) ? least : lower, upper - most > Slack(upper) ? most : upper);
        }

        return row with { Lower = lower, Upper = upper };
    }

    private static double CommonStep(IReadOnlyList<Term> terms)
    {
        var divisor = 0L;
        foreach (var term in terms)
        {
            var units = Math.Abs(term.Value) * Resolution;
            if (units > 1e9 || Math.Abs(units - Math.Round(units)) > 1e-14 * units)
                return 0;
            for (var rest = (long)Math.Round(units); rest > 0;)
                (divisor, rest) = (rest, divisor % rest);
        }

        return divisor / Resolution;
    }
}
