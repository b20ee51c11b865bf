using System.Runtime.CompilerServices;

namespace CropLang.Solver.Numerics;

/// <summary>Random numbers for inner loops, where a seeded <see cref="Random"/> would take most of the time.</summary>
internal sealed class Dice(int seed)
{
    private const int Quantiles = 2048;

    private static readonly float[] Exponentials =
        [.. Enumerable.Range(0, Quantiles).Select(step => -MathF.Log((step + 0.5f) / Quantiles))];

    // Reading a static field would test each time whether it has been made.
    private readonly float[] exponentials = Exponentials;
    private ulong state = (ulong)seed;

    /// <summary>From 0 up to, and without, a positive limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int limit) => (int)(((NextBits() >> 32) * (uint)limit) >> 32);

    /// <summary>Above 0 and below 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Exponentially distributed with a mean of 1, in steps fine enough for annealing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential() => exponentials[Next(Quantiles)];

    // SplitMix64, by Steele, Lea and Flood.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        state += 0x9E3779B97F4A7C15;
        var bits = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
