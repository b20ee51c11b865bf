using CropLang.Solver.Master;

namespace CropLang.Solver.Cuts;

/// <summary>
/// Cuts that know that a plot makes one move at a time. Grant each plot a threshold for free; what the plots add beyond
/// their thresholds must cover the rest of the demand, in whole pieces, so that remainder can be rounded (mixed-integer
/// rounding). With a piece as large as the remainder this is a weight inequality lifted over each plot's moves.
/// </summary>
internal sealed class ThresholdCuts(CoveringRow row, double[][] weights)
{
    private const int MostPieceSizes = 8;

    // By choice: the levels in use, with 0 for the plots that make none of its moves.
    private readonly (double Value, double Weight)[][] used = [.. row.Choices.Select((choice, i) => choice.Levels.Select((level, j) => (level.Value, Weight: weights[i][j]))
        .Append((Value: 0, Weight: (choice.Count ?? 0) - weights[i].Sum())).Where(level => level.Weight > 1e-6).ToArray())];

    /// <summary>The most violated cut that a short local search over thresholds and piece sizes finds, if any.</summary>
    public MoveRow? Separate()
    {
        double[] lowest = [.. used.Select((levels, i) => row.Choices[i].Count is null || levels.Length == 0 ? 0 : levels.Min(level => level.Value))];
        int[] split = [.. Enumerable.Range(0, used.Length).Where(i => used[i].Length > 1 && row.Choices[i].Count is not null)];
        var pieces = used.SelectMany((levels, i) => levels.Select(level => (Size: level.Value - lowest[i], level.Weight))).Where(piece => piece.Size > 1e-6)
            .OrderByDescending(piece => piece.Weight * piece.Size).Select(piece => piece.Size).Distinct().Take(MostPieceSizes).Prepend(double.PositiveInfinity);

        var (bestViolation, best, bestPiece) = (1e-4, (double[]?)null, 0.0);
        foreach (var piece in pieces)
        {
            double[] thresholds = [.. lowest];
            var violation = Violation(thresholds, piece);
            for (var improved = true; improved;)
            {
                improved = false;
                foreach (var (i, value) in split.SelectMany(i => used[i].Select(level => (i, level.Value))))
                {
                    (var before, thresholds[i]) = (thresholds[i], value);
                    if (Violation(thresholds, piece) is var next && next > violation + 1e-9)
                        (violation, improved) = (next, true);
                    else
                        thresholds[i] = before;
                }
            }

            if (violation > bestViolation)
                (bestViolation, best, bestPiece) = (violation, thresholds, piece);
        }

        return best is null ? null : Cut(best, bestPiece);
    }

    private double Violation(double[] thresholds, double piece)
    {
        if (Rounding.Of(Remainder(thresholds), piece) is not { } rounding)
            return double.NegativeInfinity;
        var covered = 0.0;
        for (var i = 0; i < used.Length; i++)
        {
            foreach (var (value, weight) in used[i])
                covered += weight * rounding.Pieces(value - thresholds[i]);
        }

        return (rounding.Needed - covered) / Math.Sqrt(rounding.Needed);
    }

    private double Remainder(double[] thresholds)
    {
        var remainder = row.Demand;
        for (var i = 0; i < thresholds.Length; i++)
            remainder -= (row.Choices[i].Count ?? 0) * thresholds[i];
        return remainder;
    }

    private MoveRow Cut(double[] thresholds, double piece)
    {
        var rounding = Rounding.Of(Remainder(thresholds), piece)!.Value;
        double[] ofNone = [.. thresholds.Select(threshold => rounding.Pieces(-threshold))];
        return row.Cut(
            (i, j) => rounding.Pieces(row.Choices[i].Levels[j].Value - thresholds[i]) - ofNone[i],
            rounding.Needed - row.Choices.Select((choice, i) => (choice.Count ?? 0) * ofNone[i]).Sum() - 1e-9);
    }

    /// <summary>Counts amounts in pieces, by a subadditive function that rounds the remainder up to <paramref name="Needed"/>.</summary>
    private readonly record struct Rounding(double Piece, double Fraction, double Needed)
    {
        public static Rounding? Of(double remainder, double piece)
        {
            if (remainder < 1e-5)
                return null;
            piece = Math.Min(piece, remainder);
            var needed = Math.Ceiling(remainder / piece);
            var fraction = (remainder / piece) - needed + 1;
            return fraction < 1e-3 ? null : new Rounding(piece, fraction, needed);
        }

        public double Pieces(double amount)
        {
            if (amount <= 0)
                return 0;
            var whole = Math.Floor(amount / Piece);

            // Raising a coefficient keeps a cut valid, and HiGHS would drop a tiny one.
            return Math.Clamp(whole + Math.Min(1, ((amount / Piece) - whole) / Fraction), 1e-6, Needed);
        }
    }
}
