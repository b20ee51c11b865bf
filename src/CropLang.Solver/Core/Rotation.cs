using System.Runtime.InteropServices;

namespace CropLang.Solver.Core;

/// <summary>The moves of one plot in ascending order, and so with its use last if it has a planting.</summary>
internal sealed class Rotation : IEquatable<Rotation>
{
    private int hash;

    public Rotation(int[] moves)
    {
        Array.Sort(moves);
        Moves = moves;
    }

    /// <summary>No move at all: a plot that is yet to be filled, or that does not exist.</summary>
    public static Rotation None { get; } = new([]);

    public int[] Moves { get; }

    public bool Has(int move) => Array.BinarySearch(Moves, move) >= 0;

    public double Sum(ReadOnlySpan<double> byMove)
    {
        var sum = 0.0;
        foreach (var move in Moves)
            sum += byMove[move];
        return sum;
    }

    public bool Equals(Rotation? other) => other is not null && Moves.AsSpan().SequenceEqual(other.Moves);

    public override bool Equals(object? obj) => Equals(obj as Rotation);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            var code = default(HashCode);
            code.AddBytes(MemoryMarshal.AsBytes(Moves.AsSpan()));
            hash = code.ToHashCode();
        }

        return hash;
    }
}

/// <summary>A rotation on one plot of a class, or a tree on a site.</summary>
internal readonly record struct Column(int Class, Rotation Rotation)
{
    public bool IsTree => Class < 0;

    public int Site => ~Class;

    public static Column OfTree(int site) => new(~site, Rotation.None);

    /// <summary>The sites of the trees among some columns.</summary>
    public static int[] SitesIn(IEnumerable<Column> columns) => [.. columns.Where(column => column.IsTree).Select(column => column.Site)];
}

/// <summary>A column for every plot, which together meet every row and conflict.</summary>
internal sealed record Solution(IReadOnlyList<Column> Columns, double Cost)
{
    /// <summary>The sites of its trees.</summary>
    public IReadOnlyList<int> Trees { get; } = Column.SitesIn(Columns);
}
