using CropLang.Solver.Core;

namespace CropLang.Solver.Master;

/// <summary>A cut or a branch while it is in the master.</summary>
internal sealed class AddedRow(MoveRow row, int index, bool isCut)
{
    public MoveRow Row { get; } = row;

    public bool IsCut { get; } = isCut;

    public int Index { get; set; } = index;

    /// <summary>The solves since its dual was last other than 0.</summary>
    public int Age { get; set; }
}

/// <summary>The cuts and branches of a master, indexed by move.</summary>
internal sealed class AddedRows(Problem problem)
{
    // Cuts leave in batches, once they have been of no use for this many solves.
    private const int OldAge = 50;
    private const int Batch = 10;

    private readonly Dictionary<MoveRow, AddedRow> rows = new(ReferenceEqualityComparer.Instance);
    private readonly List<(AddedRow Row, double Value)>?[]?[] byMove = new List<(AddedRow, double)>?[problem.Classes.Length][];

    public bool Contains(MoveRow row) => rows.ContainsKey(row);

    public void Add(MoveRow row, int index, bool isCut)
    {
        var entry = rows[row] = new AddedRow(row, index, isCut);
        foreach (var (c, move, value) in row.Terms)
            ((byMove[c] ??= new List<(AddedRow, double)>?[problem.Classes[c].Costs.Length])[move] ??= []).Add((entry, value));
    }

    /// <summary>The branches that no longer hold, and the old cuts.</summary>
    public IReadOnlyList<AddedRow> Stale(Func<MoveRow, bool> isLifted)
    {
        var old = rows.Values.Where(row => row.IsCut && row.Age > OldAge).ToList();
        return [.. rows.Values.Where(row => !row.IsCut && isLifted(row.Row)), .. old.Count >= Batch ? old : []];
    }

    public void Remove(IReadOnlyList<AddedRow> removed, int[] newIndex)
    {
        foreach (var row in rows.Values)
            row.Index = newIndex[row.Index];
        foreach (var row in removed)
            rows.Remove(row.Row);
        foreach (var (c, move, _) in removed.SelectMany(row => row.Row.Terms))
            byMove[c]![move]!.RemoveAll(term => term.Row.Index < 0);
    }

    public IEnumerable<(AddedRow Row, double Value)> TermsOf(Column column) =>
        byMove[column.Class] is { } own ? column.Rotation.Moves.SelectMany(move => own[move] ?? []) : [];

    /// <summary>Reads the duals of a solve, which also ages the rows.</summary>
    public Dictionary<MoveRow, double> Duals(double[] duals, double unit)
    {
        var priced = new Dictionary<MoveRow, double>(ReferenceEqualityComparer.Instance);
        foreach (var (row, entry) in rows)
        {
            var dual = duals[entry.Index];
            if (dual != 0 && double.IsFinite(dual > 0 ? row.Lower : row.Upper))
                (priced[row], entry.Age) = (unit * dual, 0);
            else
                entry.Age++;
        }

        return priced;
    }
}
