using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>The conflicts as rows: conflict <c>k</c> in period <c>t</c>, from 0, is row <c>k * periods + t</c>.</summary>
internal sealed class ConflictIndex
{
    private readonly LoweredModel model;

    // By class and crop: the first row of each conflict that the crop takes part in, and which periods it takes up there.
    private readonly Share[][][] shares;

    public ConflictIndex(LoweredModel model)
    {
        this.model = model;
        var memberships = model.Conflicts.SelectMany((conflict, k) => conflict.Occupants.Select(occupant => (occupant.Class, Conflict: k, occupant.Channel)))
            .ToLookup(member => member.Class, member => (member.Conflict, member.Channel));
        Memberships = [.. Enumerable.Range(0, model.Classes.Count).Select(c => memberships[c].ToArray())];

        var crops = model.Channels.Count == 0 ? 0 : model.Channels[0].Lengths.Length;
        shares = [.. Memberships.Select(own => Enumerable.Range(0, own.Length == 0 ? 0 : crops).Select(crop => own
            .Select(member => new Share(member.Conflict * model.Periods, model.Channels[member.Channel].Offsets[crop], model.Channels[member.Channel].Lengths[crop]))
            .Where(share => share.Length > 0).ToArray()).ToArray())];
        Neighbours = [.. Memberships.Select((own, c) => own
            .SelectMany(member => model.Conflicts[member.Conflict].Occupants).Select(occupant => occupant.Class).Where(other => other != c).Distinct().ToArray())];
        Plots = [.. Enumerable.Range(0, Neighbours.Length).Where(c => Neighbours[c].Length > 0)];
    }

    public int RowCount => model.Conflicts.Count * model.Periods;

    /// <summary>By class.</summary>
    public (int Conflict, int Channel)[][] Memberships { get; }

    /// <summary>By class: the others with which it has a conflict.</summary>
    public int[][] Neighbours { get; }

    /// <summary>The classes that have neighbours. Each is a single plot.</summary>
    public int[] Plots { get; }

    /// <summary>The runs of rows that a move takes up.</summary>
    public Runs RowsOf(int plotClass, int move)
    {
        var moves = model.Classes[plotClass].Graph.Moves;
        return shares[plotClass].Length == 0 || move == moves.Length ? default : new Runs(shares[plotClass][moves[move].Crop], moves[move].Start - 1, model.Periods, model.IsCyclic);
    }

    /// <summary>The rows that a column takes up, each as often as it does.</summary>
    public List<int> RowsOf(Column column)
    {
        var rows = new List<int>();
        foreach (var move in column.Rotation.Moves)
        {
            foreach (var (first, end) in RowsOf(column.Class, move))
                rows.AddRange(Enumerable.Range(first, end - first));
        }

        WorkClock.Spend(Effort.Step * rows.Count);
        return rows;
    }

    internal readonly record struct Share(int FirstRow, int Offset, int Length);

    /// <summary>Enumerates without allocating. A share that wraps around the cycle is two runs.</summary>
    internal ref struct Runs(ReadOnlySpan<Share> shares, int start, int periods, bool isCyclic)
    {
        private readonly ReadOnlySpan<Share> shares = shares;
        private int next;
        private int wrapped;

        public (int First, int End) Current { get; private set; }

        public readonly Runs GetEnumerator() => this;

        public bool MoveNext()
        {
            if (wrapped > 0)
            {
                (Current, wrapped) = ((shares[next - 1].FirstRow, shares[next - 1].FirstRow + wrapped), 0);
                return true;
            }

            if (next == shares.Length)
                return false;
            var (firstRow, offset, length) = shares[next++];
            var from = isCyclic ? (start + offset) % periods : Math.Min(periods, start + offset);
            (Current, wrapped) = ((firstRow + from, firstRow + Math.Min(periods, from + length)), isCyclic ? from + length - periods : 0);
            return true;
        }
    }
}
