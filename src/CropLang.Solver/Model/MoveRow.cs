using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

internal readonly record struct MoveTerm(int Class, int Move, double Value);

/// <summary>
/// A row that the search adds: a cut or a branch. It is linear in the moves, so its dual is one more price on them and
/// pricing stays a path problem (Alfandari et al., (12)). It has no tolerance.
/// </summary>
internal sealed record MoveRow(IReadOnlyList<MoveTerm> Terms, double Lower, double Upper)
{
    /// <summary>A model with these rows after its own.</summary>
    public static LoweredModel Impose(LoweredModel model, IReadOnlyList<MoveRow> rows)
    {
        List<MatrixEntry>[] added = [.. model.Classes.Select(_ => new List<MatrixEntry>())];
        foreach (var (r, row) in rows.Index())
        {
            foreach (var (c, move, value) in row.Terms)
                added[c].Add(new MatrixEntry(move, model.Rows.Count + r, value));
        }

        PlotClass Extended(PlotClass plots, int c) =>
            added[c].Count == 0
                ? plots
                : plots with { Terms = Stacked(plots.Terms, SparseMatrix.Of(added[c], plots.Use + 1)) };
        return model with
        {
            Rows = [.. model.Rows, .. rows.Select(row => row.ToRow())],
            Classes = [.. model.Classes.Select(Extended)],
        };
    }

    /// <summary>A row of the model, as wide as a plan can make it and still meet it.</summary>
    public static MoveRow Of(Problem problem, int row)
    {
        var terms = problem.Classes.SelectMany((plots, c) => plots.Terms.Entries
            .Where(entry => entry.Row == row)
            .Select(entry => new MoveTerm(c, entry.Column, entry.Value)));
        var leeway = problem.Rows[row].Leeway;
        return new MoveRow([.. terms], problem.Lower[row] - leeway, problem.Upper[row] + leeway);
    }

    private static SparseMatrix Stacked(SparseMatrix upper, SparseMatrix lower)
    {
        var count = upper.Rows.Length + lower.Rows.Length;
        var both = new SparseMatrix(new int[upper.Starts.Length], new int[count], new double[count]);
        WorkClock.Spend((Effort.Number * count) + (Effort.Step * 2 * both.Starts.Length));
        for (var column = 0; column + 1 < both.Starts.Length; column++)
        {
            var end = both.Starts[column];
            foreach (var part in (ReadOnlySpan<SparseMatrix>)[upper, lower])
            {
                var entries = part.Starts[column]..part.Starts[column + 1];
                part.Rows.AsSpan(entries).CopyTo(both.Rows.AsSpan(end));
                part.Values.AsSpan(entries).CopyTo(both.Values.AsSpan(end));
                end += part.Starts[column + 1] - part.Starts[column];
            }

            both.Starts[column + 1] = end;
        }

        return both;
    }

    private Row ToRow()
    {
        var numbers = Terms.Select(term => term.Value).Append(Lower).Append(Upper);
        return new Row(Lower, Upper, null, "") { Grain = numbers.Where(double.IsFinite).All(double.IsInteger) ? 1 : 0 };
    }
}
