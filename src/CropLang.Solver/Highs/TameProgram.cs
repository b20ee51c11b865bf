using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Highs;

/// <summary>
/// A relaxation of a program, all of whose numbers lie where HiGHS's tolerances are sound. Rows and costs are scaled by
/// powers of two. What is still too small is left out, and the sides and the bound give way for it. So HiGHS's bounds
/// and its verdict of infeasibility hold for the program, whatever its numbers; its solutions are only proposals.
/// </summary>
internal sealed class TameProgram
{
    // Entries are brought between these, and keep a ratio of at most this within a row.
    private const double LeastEntry = 1e-2;
    private const double MostEntry = 1e6;
    private const double WidestRatio = 1e6;
    private const double MostSide = 1e12;

    // Up to this ratio within a row, a count that is whole but for HiGHS's tolerance moves the row very little.
    private const double PlainRatio = 1e3;

    // Costs are brought between these if they fit. HiGHS cannot tell one below the last from 0.
    private const double LeastCost = 16;
    private const double MostCost = 1 << 24;
    private const double NegligibleCost = 1e-3;

    // HiGHS passes over what is better by less than the first, and its sums are good to the second share.
    private const double AbsoluteError = 1e-6;
    private const double RelativeError = 1e-8;

    // HiGHS takes a slack for whole where its row is nearly made of its multiples, and then cuts off solutions.
    // No row is made of multiples of this.
    private static readonly double OddUnit = Math.Sqrt(2);

    private readonly LinearProgram source;
    private readonly List<MatrixEntry> entries;
    private readonly double[] units;
    private readonly double costScale;
    private double neglected;

    public TameProgram(LinearProgram source)
    {
        this.source = source;
        entries = ClippedEntries();
        var sizes = SizesOfRows(entries);

        // A slack takes the unit of its scaled row, so that HiGHS's tolerances on the two agree.
        units = [.. source.Costs.Select(_ => 1.0)];
        var ofSlacks = entries.Where(entry => source.Slacks.Contains(entry.Column)).ToList();
        foreach (var entry in ofSlacks)
            units[entry.Column] = OddUnit / Kept(sizes[entry.Row]).ScaleInto(LeastEntry, MostEntry);
        foreach (var entry in ofSlacks)
            sizes[entry.Row] = sizes[entry.Row].With(entry.Value * units[entry.Column]);
        var costs = source.Costs.Select((cost, column) => cost * units[column]).ToList();
        var noise = Tolerances.Noise * Magnitudes.Of(costs).Largest;
        costScale = Magnitudes.Of(costs.Where(cost => Math.Abs(cost) > noise)).ScaleInto(LeastCost, MostCost);
        AddColumns(costs);
        AddRows([.. sizes.Select(Kept)]);
        IsDelicate = source.Slacks.Count > 0
            || source.RowLeeway.Exists(leeway => leeway > 0)
            || sizes.Any(own => own.Largest > PlainRatio * own.Smallest);
        WorkClock.Spend(Effort.Item * (source.Entries.Count + costs.Count));
    }

    public LinearProgram Program { get; } = new();

    /// <summary>Whether a row may be missed, or missed narrowly, or has entries of very unlike size.</summary>
    public bool IsDelicate { get; }

    /// <summary>What a bound of HiGHS on this program says of the one that it was made from.</summary>
    public Bound BoundOf(double value)
    {
        var error = (AbsoluteError + (RelativeError * Math.Abs(value))) / costScale;
        return Bound.Within(value / costScale, error + neglected) + Bound.Exact(source.FixedCost);
    }

    /// <summary>A solution of the original program, in the units of this one.</summary>
    public double[] Convert(double[] values) => [.. values.Zip(units, (value, unit) => value / unit)];

    /// <summary>A solution of this program, in the units of the original.</summary>
    public double[] Restore(double[] values) => [.. values.Zip(units, (value, unit) => value * unit)];

    private static Magnitudes Kept(Magnitudes sizes) =>
        sizes with { Smallest = Math.Max(sizes.Smallest, sizes.Largest / WidestRatio) };

    private Magnitudes[] SizesOfRows(List<MatrixEntry> all)
    {
        var sizes = new Magnitudes[source.RowLower.Count];
        foreach (var entry in all.Where(entry => !source.Slacks.Contains(entry.Column)))
            sizes[entry.Row] = sizes[entry.Row].With(entry.Value);
        return sizes;
    }

    // A whole count that meets a demand by itself need give no more than the demand. Where it gives far more, it would
    // crowd the small entries out, and a sliver of it would pass for nothing.
    private List<MatrixEntry> ClippedEntries()
    {
        var mayFall = source.Entries.Where(entry => entry.Value < 0).Select(entry => entry.Row).ToHashSet();
        bool IsDemand(int row) =>
            source.RowLower[row] > 0 && double.IsPositiveInfinity(source.RowUpper[row]) && !mayFall.Contains(row);
        bool IsFarBeyond(MatrixEntry entry) => entry.Value > PlainRatio * source.RowLower[entry.Row]
            && IsDemand(entry.Row)
            && !source.Continuous.Contains(entry.Column);
        return source.Entries.ConvertAll(entry =>
            IsFarBeyond(entry) ? entry with { Value = 2 * source.RowLower[entry.Row] } : entry);
    }

    // Leaving out a cost that is not negative can only lower the bound.
    private void AddColumns(List<double> costs)
    {
        foreach (var (column, cost) in costs.Index())
        {
            var isNegligible = Math.Abs(cost * costScale) < NegligibleCost;
            if (isNegligible && cost < 0)
                neglected -= cost * source.ColumnUpper[column];
            Program.Costs.Add(isNegligible ? 0 : cost * costScale);
            Program.ColumnUpper.Add(source.ColumnUpper[column]);
        }

        Program.Continuous.UnionWith(source.Continuous);
    }

    private void AddRows(Magnitudes[] sizes)
    {
        double[] scales = [.. sizes.Select(own => own.ScaleInto(LeastEntry, MostEntry))];
        double[] lower = [.. source.RowLower.Zip(source.RowLeeway, (side, leeway) => side - leeway)];
        double[] upper = [.. source.RowUpper.Zip(source.RowLeeway, (side, leeway) => side + leeway)];
        foreach (var (column, row, given) in entries)
        {
            var value = given * units[column];
            if (Math.Abs(value) >= sizes[row].Smallest)
                Program.Entries.Add(new MatrixEntry(column, row, value * scales[row]));
            else if (source.ColumnUpper[column] > 0)
                (value > 0 ? lower : upper)[row] -= value * source.ColumnUpper[column];
        }

        for (var row = 0; row < scales.Length; row++)
            Program.AddRow(Loosened(lower[row] * scales[row]), -Loosened(-upper[row] * scales[row]));
    }

    // A lower side within range that asks no more.
    private static double Loosened(double side) =>
        side < -MostSide ? double.NegativeInfinity : Math.Min(side, MostSide);
}
