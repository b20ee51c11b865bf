using System.Numerics;
using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>
/// A plan that is changed a few plantings at a time. Each plot always has a rotation and no two plantings clash; only
/// the rows may be broken. Edits open a change, which <see cref="Settle"/> then keeps or undoes.
/// </summary>
internal sealed class Field
{
    private readonly Problem problem;
    private readonly Tables tables;
    private readonly Bed[] open;
    private readonly (int Class, int Move, int Sign)[] changes;
    private int openCount;
    private int changeCount;
    private double costChange;
    private bool isPreviewed;

    public Field(Problem problem, Tables tables, Bed[] beds, RowLedger rows)
    {
        this.problem = problem;
        this.tables = tables;
        Beds = beds;
        Rows = rows;
        open = new Bed[beds.Length];
        changes = new (int, int, int)[2 * beds.Length * (problem.Model.Periods + 1)];
    }

    public Bed[] Beds { get; }

    public RowLedger Rows { get; }

    /// <summary>Without what the rows cost.</summary>
    public double Cost { get; private set; }

    /// <summary>Leaves every plot without a class and without a rotation, which only a new start may do.</summary>
    public void Reset()
    {
        foreach (var bed in Beds)
        {
            bed.Open();
            bed.Table = null;
            bed.Clear();
            bed.Trace();
            bed.Keep();
        }

        Rows.Clear();
        Cost = problem.Model.FixedCost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Bed bed)
    {
        if (bed.IsOpen)
            return;
        bed.Open();
        open[openCount] = bed;
        openCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Uproot(Bed bed, int place)
    {
        Open(bed);
        bed.RemoveAt(place);
    }

    /// <summary>
    /// Uproots what the sowing clashes with, on its plot and beside it. False if the plot cannot have it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sow(Bed bed, Sowing sowing)
    {
        if (bed.Table is not { } table || table.Tracer.MoveOf(sowing) == Tracer.NoMove)
            return false;
        Open(bed);
        Evict(bed, table.Spacing, sowing);
        foreach (var (neighbour, spacing) in bed.Neighbours)
        {
            if (spacing.Concerns(sowing.Crop))
                Evict(neighbour, spacing, sowing);
        }

        bed.Add(sowing);
        return true;
    }

    public ReadOnlySpan<Bed> OpenBeds => open.AsSpan(0, openCount);

    /// <summary>
    /// Enters the open change into the rows, as if each planting had one move whatever came before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Preview()
    {
        var charged = costChange;
        foreach (var bed in OpenBeds)
        {
            if (bed.Table is not null && bed.Table == bed.FormerTable)
                CompareSowings(bed);
        }

        EnterChanges();
        changeCount = 0;
        costChange = charged;
        isPreviewed = true;
    }

    /// <summary>What one more planting would gain beside those in the preview.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WorthOf(ClassTable table, Sowing sowing)
    {
        var move = table.Tracer.MoveOf(sowing);
        return -table.Costs[move] - Rows.RateOneMore(table.Terms, move);
    }

    /// <summary>It must clash with nothing.</summary>
    public void SowInPreview(Bed bed, Sowing sowing)
    {
        bed.Add(sowing);
        Rows.Enter(bed.Table!.Terms, bed.Table.Tracer.MoveOf(sowing), 1);
    }

    /// <summary>Adds a cost to the open change that belongs to no plot.</summary>
    public void Charge(double cost) => costChange += cost;

    /// <summary>Keeps the open change if it is allowed and makes things worse by no more than so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Settle(double tolerated)
    {
        if (isPreviewed)
            Rows.Undo();
        var beds = OpenBeds;
        var isKept = Compare(beds) && IsWithin(tolerated) && TraceThePlain(beds);
        if (!isKept)
        {
            Undo();
            return false;
        }

        foreach (var bed in beds)
            bed.Keep();
        Rows.Keep();
        Cost += costChange;
        Close();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        for (var i = 0; i < openCount; i++)
            open[i].Undo();
        Rows.Undo();
        Close();
    }

    public Column[] Columns()
    {
        WorkClock.Spend(Beds.Length * (Effort.Item + (Effort.Step * problem.Model.Periods)));
        return [.. Beds.Where(bed => bed.Table is not null).Select(bed => bed.ToColumn())];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TraceThePlain(ReadOnlySpan<Bed> beds)
    {
        foreach (var bed in beds)
        {
            if (bed.StaysPlain && !bed.Trace())
                return false;
        }

        return true;
    }

    private void Close()
    {
        openCount = 0;
        isPreviewed = false;
        changeCount = 0;
        costChange = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evict(Bed bed, Spacing spacing, Sowing sowing)
    {
        for (var end = bed.Count; end > 0; end -= Tracer.WordBits)
        {
            var first = Math.Max(0, end - Tracer.WordBits);
            for (var bits = spacing.Clashes(sowing, bed.Sowings[first..end]); bits != 0;)
            {
                var last = BitOperations.Log2(bits);
                Uproot(bed, first + last);
                bits ^= 1UL << last;
            }
        }
    }

    // Lists the moves that come and go. False if a plot is left without a rotation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Compare(ReadOnlySpan<Bed> beds)
    {
        foreach (var bed in beds)
        {
            if (bed.StaysPlain)
                CompareSowings(bed);
            else if (bed.Trace())
                CompareMoves(bed);
            else
                return false;

            var wasUsed = !bed.FormerSowings.IsEmpty;
            if (wasUsed && (bed.Count == 0 || bed.Table != bed.FormerTable))
                Note(bed.FormerTable!, bed.FormerTable!.Use, -1);
            if (bed.Count > 0 && (!wasUsed || bed.Table != bed.FormerTable))
                Note(bed.Table!, bed.Table!.Use, 1);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CompareSowings(Bed bed)
    {
        var table = bed.Table!;
        var before = bed.FormerSowings;
        var after = bed.Sowings;
        var i = 0;
        var j = 0;
        while (i < before.Length || j < after.Length)
        {
            var former = i < before.Length ? before[i].Code : int.MaxValue;
            var present = j < after.Length ? after[j].Code : int.MaxValue;
            if (former != present)
                Note(table, table.Tracer.MoveOf(new Sowing(Math.Min(former, present))), former < present ? -1 : 1);
            i += former <= present ? 1 : 0;
            j += present <= former ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CompareMoves(Bed bed)
    {
        var before = bed.Moves;
        var after = bed.TracedMoves;
        var isSameClass = bed.Table == bed.FormerTable;
        for (var period = 0; period < before.Length; period++)
        {
            if (before[period] == after[period] && isSameClass)
                continue;
            if (before[period] != Tracer.NoMove)
                Note(bed.FormerTable!, before[period], -1);
            if (after[period] != Tracer.NoMove)
                Note(bed.Table!, after[period], 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(ClassTable table, int move, int sign)
    {
        costChange += sign * table.Costs[move];
        changes[changeCount] = (table.Index, move, sign);
        changeCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnterChanges()
    {
        foreach (var (c, move, sign) in changes.AsSpan(0, changeCount))
            Rows.Enter(tables.Classes[c].Terms, move, sign);
    }

    // Most changes cost more than mending every row could make up for, and so never reach the rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWithin(double tolerated)
    {
        var room = tolerated - costChange;
        if (!(double.IsFinite(costChange) && room >= -Rows.Penalty))
            return false;
        EnterChanges();
        return Rows.Rate() <= room;
    }
}
