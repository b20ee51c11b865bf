using CropLang.Solver.Model;

namespace CropLang.Solver.Relaxations.Master;

/// <summary>The cuts and branches that are in a master, indexed by move.</summary>
internal sealed class AddedRows(Problem problem)
{
    // Cuts leave in batches, once they have been of no use for this many solves.
    private const int OldAge = 50;
    private const int Batch = 10;

    private readonly Dictionary<MoveRow, Entry> entries = new(ReferenceEqualityComparer.Instance);
    private readonly List<(MasterRow Row, double Value)>?[]?[] byMove =
        new List<(MasterRow, double)>?[problem.Classes.Length][];

    public bool Contains(MoveRow row) => entries.ContainsKey(row);

    public void Add(MoveRow row, MasterRow inMaster, bool isCut)
    {
        entries[row] = new Entry(inMaster, isCut);
        foreach (var (c, move, value) in row.Terms)
        {
            byMove[c] ??= new List<(MasterRow, double)>?[problem.Classes[c].Costs.Length];
            var ofClass = byMove[c]!;
            ofClass[move] ??= [];
            ofClass[move]!.Add((inMaster, value));
        }
    }

    /// <summary>Forgets the old cuts and all branches but those given, and returns their rows.</summary>
    public HashSet<MasterRow> KeepOnly(IEnumerable<MoveRow> branches)
    {
        var kept = branches.ToHashSet<MoveRow>(ReferenceEqualityComparer.Instance);
        var old = entries.Where(pair => pair.Value is { IsCut: true, Age: > OldAge }).ToList();
        var lifted = entries.Where(pair => !pair.Value.IsCut && !kept.Contains(pair.Key));
        var stale = lifted.Concat(old.Count >= Batch ? old : []).ToList();
        var rows = stale.Select(pair => pair.Value.Row).ToHashSet();
        foreach (var (row, _) in stale)
        {
            entries.Remove(row);
            foreach (var (c, move, _) in row.Terms)
                byMove[c]![move]!.RemoveAll(term => rows.Contains(term.Row));
        }

        return rows;
    }

    public IEnumerable<(MasterRow Row, double Value)> TermsOf(Column column) =>
        byMove[column.Class] is { } own ? column.Rotation.Moves.SelectMany(move => own[move] ?? []) : [];

    /// <summary>Reads the duals of a solve, which also ages the rows.</summary>
    public Dictionary<MoveRow, double> Duals()
    {
        var priced = new Dictionary<MoveRow, double>(ReferenceEqualityComparer.Instance);
        foreach (var (row, entry) in entries)
        {
            entry.Age = entry.Row.Dual == 0 ? entry.Age + 1 : 0;
            if (entry.Row.Dual != 0)
                priced[row] = entry.Row.Dual;
        }

        return priced;
    }

    private sealed record Entry(MasterRow Row, bool IsCut)
    {
        /// <summary>The solves since its dual was last other than 0.</summary>
        public int Age { get; set; }
    }
}
