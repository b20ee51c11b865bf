using CropLang.Compiler.Lowering;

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
        var added = rows
            .SelectMany((row, r) => row.Terms.Select(term => (Term: term, Row: model.Rows.Count + r)))
            .ToLookup(pair => pair.Term.Class, pair => new MatrixEntry(pair.Term.Move, pair.Row, pair.Term.Value));
        PlotClass Extended(PlotClass plots, int c) =>
            plots with { Terms = SparseMatrix.Of([.. plots.Terms.Entries, .. added[c]], plots.Use + 1) };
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

    private Row ToRow()
    {
        var numbers = Terms.Select(term => term.Value).Append(Lower).Append(Upper);
        return new Row(Lower, Upper, null, "") { Grain = numbers.Where(double.IsFinite).All(double.IsInteger) ? 1 : 0 };
    }
}
