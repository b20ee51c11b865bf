using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Model;

namespace CropLang.Solver.Annealing;

/// <summary>One plot under annealing: what it grows now, and while a change is open what it grew before.</summary>
internal sealed class Bed(int periods)
{
    private readonly Sowing[] sowings = new Sowing[periods];
    private readonly Sowing[] formerSowings = new Sowing[periods];
    private int formerCount;
    private int entry;

    /// <summary>Null where a tree stands.</summary>
    public ClassTable? Table { get; set; }

    public ClassTable? FormerTable { get; private set; }

    public (Bed Bed, Spacing Spacing)[] Neighbours { get; set; } = [];

    public int Count { get; private set; }

    /// <summary>In order.</summary>
    public ReadOnlySpan<Sowing> Sowings => sowings.AsSpan(0, Count);

    public ReadOnlySpan<Sowing> FormerSowings => formerSowings.AsSpan(0, formerCount);

    /// <summary>By period: the move that begins in it, as of the last change that was kept.</summary>
    public int[] Moves { get; private set; } = [.. Enumerable.Repeat(Tracer.NoMove, periods)];

    /// <summary>The same, as last traced.</summary>
    public int[] TracedMoves { get; private set; } = new int[periods];

    public bool IsOpen { get; private set; }

    /// <summary>Whether the open change can be rated by its sowings alone.</summary>
    public bool StaysPlain => Table == FormerTable && Table is { IsPlain: true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open()
    {
        IsOpen = true;
        if (FormerTable != Table)
            FormerTable = Table;
        formerCount = Count;
        for (var i = 0; i < Count; i++)
            formerSowings[i] = sowings[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Undo()
    {
        IsOpen = false;
        if (Table != FormerTable)
            Table = FormerTable;
        Count = formerCount;
        for (var i = 0; i < formerCount; i++)
            sowings[i] = formerSowings[i];
    }

    /// <summary>Follows a <see cref="Trace"/>.</summary>
    public void Keep()
    {
        IsOpen = false;
        (Moves, TracedMoves) = (TracedMoves, Moves);
    }

    /// <summary>False if its sowings are no rotation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Trace()
    {
        if (Table is null)
            Array.Fill(TracedMoves, Tracer.NoMove);
        return Table?.Trace(Sowings, ref entry, TracedMoves) ?? true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(Sowing sowing) => MemoryMarshal.Cast<Sowing, int>(Sowings).Contains(sowing.Code);

    /// <summary>Whether it can have a sowing without anything being uprooted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasRoom(Sowing sowing) =>
        Table!.Tracer.MoveOf(sowing) != Tracer.NoMove && !Clashes(Table.Spacing, sowing) && HasRoomBeside(sowing);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasRoomBeside(Sowing sowing)
    {
        foreach (var (neighbour, spacing) in Neighbours)
        {
            if (neighbour.Clashes(spacing, sowing))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Sowing sowing)
    {
        var place = Count;
        for (; place > 0 && sowings[place - 1].Code > sowing.Code; place--)
            sowings[place] = sowings[place - 1];
        sowings[place] = sowing;
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int place)
    {
        Count--;
        for (; place < Count; place++)
            sowings[place] = sowings[place + 1];
    }

    public void Clear() => Count = 0;

    public Column ToColumn()
    {
        var moves = new List<int>(Moves.Length + 1);
        foreach (var move in Moves)
        {
            if (move != Tracer.NoMove)
                moves.Add(move);
        }

        if (Count > 0)
            moves.Add(Table!.Use);
        return new Column(Table!.Index, new Rotation([.. moves]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Clashes(Spacing spacing, Sowing sowing)
    {
        foreach (var own in Sowings)
        {
            if (spacing.Clash(sowing, own))
                return true;
        }

        return false;
    }
}
