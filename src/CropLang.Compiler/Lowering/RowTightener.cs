using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Moves the sides of a row in to the values that its sum can take.</summary>
internal static class RowTightener
{
    private const double Resolution = 1e3;

    // Beyond so many units, a double is too coarse to tell whether a number is a whole multiple.
    private const double MostUnits = 1e12;

    /// <summary>A row that can never fail comes back with no finite side.</summary>
    public static Row Tighten(Row row, IReadOnlyList<Term> terms)
    {
        // A demand for nothing, or for what nothing gives, and their like.
        var canRise = terms.Any(term => term.Value > 0);
        var canFall = terms.Any(term => term.Value < 0);
        var isOutOfReach = (!canRise && row.Lower > row.Tolerance) || (!canFall && row.Upper < -row.Tolerance);
        row = row with
        {
            Lower = row.Lower <= 0 && !canFall ? double.NegativeInfinity : row.Lower,
            Upper = row.Upper >= 0 && !canRise ? double.PositiveInfinity : row.Upper,
            IsUnmeetable = isOutOfReach && row.Rule is not { IsSoft: true },
        };

        // A preference is charged by how far it is missed, so its sides stay.
        var step = CommonStep(terms.Select(term => term.Value));
        var canRound = row.Rule is not { IsSoft: true } && step > 2 * row.Tolerance;
        return WithGrain(canRound ? RoundIn(row, step) : row, terms);
    }

    public static Row WithGrain(Row row, IReadOnlyList<Term> terms)
    {
        var sides = new[] { row.Lower, row.Upper }.Where(Numbers.IsFinite);
        return row with { Grain = CommonStep(sides.Concat(terms.Select(term => term.Value))) };
    }

    // "At least 22.5 cells" is at least 23. A multiple just outside a side is left for the verifier to judge.
    private static Row RoundIn(Row row, double step)
    {
        var least = step * Math.Ceiling((row.Lower - row.Tolerance) / step);
        var most = step * Math.Floor((row.Upper + row.Tolerance) / step);
        return least > most ? row with { IsUnmeetable = true } : row with
        {
            Lower = least - row.Lower > row.Tolerance ? least : row.Lower,
            Upper = row.Upper - most > row.Tolerance ? most : row.Upper,
        };
    }

    private static double CommonStep(IEnumerable<double> values)
    {
        var divisor = 0L;
        foreach (var value in values)
        {
            var units = Math.Abs(value) * Resolution;
            if (units > MostUnits || Math.Abs(units - Math.Round(units)) > Numbers.Rounding * units)
                return 0;
            for (var rest = (long)Math.Round(units); rest > 0;)
                (divisor, rest) = (rest, divisor % rest);
        }

        return divisor / Resolution;
    }
}
