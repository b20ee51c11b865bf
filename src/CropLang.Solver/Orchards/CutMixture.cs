using CropLang.Solver.Highs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// The optimum of a linear program that finds the mean of some tallies which the cuts rate best. Its duals weigh the
/// cuts into one, and any weights give a valid bound once those of the optimality cuts add up to 1.
/// </summary>
/// <param name="Cut">The weighted sum of the cuts.</param>
/// <param name="MeanTally">Rounded to whole numbers. It need not be that of any layout.</param>
internal sealed record CutMixture(TallyCut Cut, int[] MeanTally)
{
    // HiGHS's answers are of no use with larger numbers.
    private const double LargestEntry = 1e12;

    // Breaking a feasibility cut costs this many times the steepest slope. Too little only weakens the bound.
    private const double PenaltyFactor = 100;

    // The weights of the optimality cuts should add up to 1. Duals far from that are not worth scaling.
    private const double LeastTotalWeight = 0.5;

    /// <summary>Null if HiGHS gives no usable optimum.</summary>
    public static CutMixture? Of(IReadOnlyList<TallyCut> cuts, List<int[]> tallies, Budget budget)
    {
        var program = ProgramOf(cuts, tallies);
        if (program.Entries.Any(entry => Math.Abs(entry.Value) > LargestEntry))
            return null;
        using var highs = new HighsInstance();
        highs.Load(program, isInteger: false);
        if (highs.Run(budget) != HighsOutcome.Optimal)
            return null;

        var (shares, _, duals) = highs.Solution();
        double[] weights = [.. duals.Select(dual => Math.Max(0, -dual))];
        var total = cuts.Select((cut, i) => cut.IsFeasibility ? 0 : weights[i]).Sum();
        if (total < LeastTotalWeight)
            return null;

        double Mixed(Func<TallyCut, double> part) => cuts.Select((cut, i) => weights[i] / total * part(cut)).Sum();
        int Mean(int entry) => (int)Math.Round(tallies.Select((tally, j) => shares[j] * tally[entry]).Sum());
        var entries = Enumerable.Range(0, tallies[0].Length);
        var constant = Mixed(cut => cut.Constant - (cut.IsFeasibility ? TallyCut.Margin : 0));
        double[] slopes = [.. entries.Select(entry => Mixed(cut => cut.Slopes[entry]))];
        return new CutMixture(new TallyCut(constant, slopes, IsFeasibility: false), [.. entries.Select(Mean)]);
    }

    // The first rows are the cuts, and the first columns the shares of the tallies.
    private static LinearProgram ProgramOf(IReadOnlyList<TallyCut> cuts, List<int[]> tallies)
    {
        List<(int, double)> Terms(Func<TallyCut, double> term) => [.. cuts.Select((cut, row) => (row, term(cut)))];
        var program = new LinearProgram();
        foreach (var _ in cuts)
            program.AddRow(double.NegativeInfinity, 0);
        var sumOfShares = program.AddRow(1, 1);
        foreach (var tally in tallies)
            program.AddColumn(0, 1, [.. Terms(cut => cut.At(tally)), (sumOfShares, 1)]);

        // The cost may have either sign, and a column cannot.
        foreach (var sign in new[] { 1, -1 })
            program.AddColumn(sign, double.PositiveInfinity, Terms(cut => cut.IsFeasibility ? 0 : -sign));
        var steepest = cuts.Select(cut => 1 + cut.Slopes.Max(Math.Abs)).DefaultIfEmpty().Max();
        program.AddColumn(PenaltyFactor * steepest, double.PositiveInfinity, Terms(cut => cut.IsFeasibility ? -1 : 0));
        return program;
    }
}
