using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>
/// The conflicts as rows: conflict <c>k</c> in period <c>t</c>, from 0, is row <c>k * periods + t</c>.
/// </summary>
internal sealed class ConflictIndex
{
    private readonly LoweredModel model;

    // By class and crop: the first row of each conflict that the crop takes part in, and the periods it takes up there.
    private readonly Share[][][] shares;
    private readonly int[][] filledIfIdle;

    public ConflictIndex(LoweredModel model)
    {
        this.model = model;
        var memberships = model.Conflicts
            .SelectMany((conflict, k) => conflict.Occupants.Select(occupant => (Occupant: occupant, Conflict: k)))
            .ToLookup(member => member.Occupant.Class, member => (member.Conflict, member.Occupant.Channel));
        var classes = Enumerable.Range(0, model.Classes.Count);
        Memberships = [.. classes.Select(c => memberships[c].ToArray())];
        shares = [.. classes.Select(SharesOf)];
        Neighbours = [.. classes.Select(NeighboursOf)];
        Waits = [.. classes.Select(WaitsOf)];
        filledIfIdle = [.. classes.Select(FilledIfIdle)];
        Plots = [.. Enumerable.Range(0, Neighbours.Length).Where(c => Neighbours[c].Length > 0)];
    }

    public int RowCount => model.Conflicts.Count * model.Periods;

    /// <summary>By class.</summary>
    public (int Conflict, int Channel)[][] Memberships { get; }

    /// <summary>By class: the others with which it has a conflict.</summary>
    public int[][] Neighbours { get; }

    /// <summary>By class: the conflicts that it has to itself.</summary>
    public int[][] Waits { get; }

    /// <summary>Whether fallow periods can clash with anything.</summary>
    public bool ConcernFallow => model.Conflicts.Any(HasFallow);

    public bool HasWaits => Array.Exists(Waits, own => own.Length > 0);

    /// <summary>The classes that have neighbours. Each is a single plot.</summary>
    public int[] Plots { get; }

    /// <summary>The runs of rows that a move takes up.</summary>
    public Runs RowsOf(int plotClass, int move)
    {
        var moves = model.Classes[plotClass].Graph.Moves;
        if (shares[plotClass].Length == 0 || move == moves.Length)
            return default;
        return new Runs(shares[plotClass][moves[move].Crop], moves[move].Start - 1, model.Periods, model.IsCyclic);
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

    /// <summary>The same for a relaxation, in which it may also fill some by lying idle.</summary>
    public List<int> LoadOf(Column column)
    {
        var rows = RowsOf(column);
        foreach (var wait in WaitsFilledBy(column))
            rows.AddRange(Enumerable.Range(wait * model.Periods, model.Periods));
        return rows;
    }

    /// <summary>
    /// The waits that a plot fills by lying idle. That bars no plan, but a relaxation that uses a tenth of the plot then
    /// has only a tenth of their room.
    /// </summary>
    public int[] WaitsFilledIfIdle(int plotClass) => filledIfIdle[plotClass];

    public int[] WaitsFilledBy(Column column) =>
        column.Rotation.Has(model.Classes[column.Class].Use) ? [] : WaitsFilledIfIdle(column.Class);

    // A wait in which fallow takes part already has the idle plot's own periods in it.
    private int[] FilledIfIdle(int plotClass) =>
        model.Classes[plotClass] is { Count: 1, IsInLayout: false, Start.IdleRotations: [_, ..] }
            ? Array.FindAll(Waits[plotClass], wait => !HasFallow(model.Conflicts[wait]))
            : [];

    private bool HasFallow(Conflict conflict) =>
        Array.Exists(conflict.Occupants, occupant => model.Channels[occupant.Channel].Lengths[0] > 0);

    private int[] WaitsOf(int plotClass) =>
    [
        .. Memberships[plotClass]
            .Select(member => member.Conflict)
            .Where(k => !model.Conflicts[k].IsBetweenPlots())
            .Distinct(),
    ];

    private Share[][] SharesOf(int plotClass)
    {
        Share[] Of(int crop) =>
        [
            .. from member in Memberships[plotClass]
               let channel = model.Channels[member.Channel]
               where channel.Lengths[crop] > 0
               select new Share(member.Conflict * model.Periods, channel.Offsets[crop], channel.Lengths[crop]),
        ];

        var crops = Memberships[plotClass].Length == 0 ? 0 : model.Channels[0].Lengths.Length;
        return [.. Enumerable.Range(0, crops).Select(Of)];
    }

    private int[] NeighboursOf(int plotClass) =>
    [
        .. Memberships[plotClass]
            .SelectMany(member => model.Conflicts[member.Conflict].Occupants)
            .Select(occupant => occupant.Class)
            .Except([plotClass]),
    ];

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
                Current = (shares[next - 1].FirstRow, shares[next - 1].FirstRow + wrapped);
                wrapped = 0;
                return true;
            }

            if (next == shares.Length)
                return false;
            var (firstRow, offset, length) = shares[next];
            next++;
            var from = isCyclic ? (start + offset) % periods : Math.Min(periods, start + offset);
            Current = (firstRow + from, firstRow + Math.Min(periods, from + length));
            wrapped = isCyclic ? from + length - periods : 0;
            return true;
        }
    }
}
