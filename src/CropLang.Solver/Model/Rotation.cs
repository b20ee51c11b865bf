using System.Runtime.InteropServices;

namespace CropLang.Solver.Model;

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
