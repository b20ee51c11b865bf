using CropLang.Compiler.Lowering;
using CropLang.Solver.Core;

namespace CropLang.Solver.Master;

internal readonly record struct MoveTerm(int Class, int Move, double Value);

/// <summary>
/// A row that the search adds: a cut or a branch. It is linear in the moves, so its dual is one more price on them and
/// pricing stays a path problem (Alfandari et al., (12)).
/// </summary>
internal sealed record MoveRow(IReadOnlyList<MoveTerm> Terms, double Lower, double Upper)
{
    /// <summary>The problem with these rows among its own.</summary>
    public static Problem Impose(Problem problem, IReadOnlyList<MoveRow> rows)
    {
        var model = problem.Model;
        var added = rows.SelectMany((row, r) => row.Terms.Select(term => (term.Class, Entry: new MatrixEntry(term.Move, model.Rows.Count + r, term.Value))))
            .ToLookup(pair => pair.Class, pair => pair.Entry);
        return new Problem(model with
        {
            Rows = [.. model.Rows, .. rows.Select(row => new Row(row.Lower, row.Upper, null, ""))],
            Classes = [.. model.Classes.Select((plots, c) =>
                plots with { Terms = SparseMatrix.Of([.. Enumerable.Range(0, plots.Use + 1).SelectMany(plots.Terms.Column), .. added[c]], plots.Use + 1) })],
        });
    }

    public double ActivityOf(Column column)
    {
        var activity = 0.0;
        foreach (var term in Terms)
            activity += term.Class == column.Class && column.Rotation.Has(term.Move) ? term.Value : 0;
        return activity;
    }
}
