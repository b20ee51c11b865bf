using System.Numerics;
using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Annealing;

/// <summary>
/// How far apart two sowings must lie, on one plot or on two neighbours. Overlaps, waits and <c>separate</c> all come
/// down to this, whether they were lowered to a graph or to conflicts.
/// </summary>
internal sealed class Spacing
{
    // Longer than any horizon, and short enough to be added up.
    private const int Never = 1 << 28;

    private readonly int crops;

    // Where time does not wrap, the way round is too long to matter.
    private readonly int lap;

    // At own crop * crops + other crop: the least periods from the own sowing to the other, and from the other to it.
    private readonly (int After, int Before)[] least;
    private readonly bool[] isConcerned;
    private readonly int periods;
    private readonly int words;

    // By other crop, once needed. For each period from one lap before its sowing to two laps after, a bit for each own
    // crop that would clash with it. Empty if none ever does.
    private readonly ulong[]?[] barred;

    private Spacing(LoweredModel model, int crops)
    {
        this.crops = crops;
        lap = model.IsCyclic ? model.Periods : 2 * Never;
        least = new (int, int)[crops * crops];
        periods = model.Periods;
        words = (crops + Tracer.WordBits - 1) / Tracer.WordBits;
        barred = new ulong[crops][];
        isConcerned = new bool[crops];
    }

    /// <summary>
    /// For two occupants of conflicts, given the pairs of channels that they must not take up together.
    /// </summary>
    public static Spacing Between(LoweredModel model, int crops, IEnumerable<(int Own, int Other)> channels)
    {
        var spacing = new Spacing(model, crops);
        foreach (var (own, other) in channels)
            spacing.KeepApart(model.Channels[own], model.Channels[other]);
        return spacing;
    }

    /// <summary>For one plot. No two sowings lie closer than they do on some path of its graph.</summary>
    public static Spacing Within(
        LoweredModel model, int crops, IEnumerable<(int Own, int Other)> channels, CropSequenceGraph graph)
    {
        var spacing = Between(model, crops, channels);
        foreach (var (pair, gap) in LeastGaps(graph, crops).Index())
        {
            var (earlier, later) = Math.DivRem(pair, crops);
            ref var after = ref spacing.least[pair].After;
            after = Math.Max(after, gap);
            spacing.least[(later * crops) + earlier].Before = after;
        }

        return spacing;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Clash(Sowing own, Sowing other)
    {
        var (after, before) = least[(own.Crop * crops) + other.Crop];
        var distance = other.Start - own.Start;
        distance += (distance >> 31) & lap;
        return distance < after | lap - distance < before;
    }

    /// <summary>Whether a crop can clash with anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Concerns(int crop) => isConcerned[crop];

    /// <summary>A bit for each of up to 64 sowings that clashes with one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Clashes(Sowing own, ReadOnlySpan<Sowing> others)
    {
        var ofCrop = least.AsSpan(own.Crop * crops, crops);
        var round = lap;
        var start = own.Start;
        var bits = 0UL;
        for (var i = others.Length - 1; i >= 0; i--)
        {
            var (after, before) = ofCrop[others[i].Crop];
            var distance = others[i].Start - start;
            distance += (distance >> 31) & round;
            bits += bits + ((uint)((distance - after) | (round - distance - before)) >> 31);
        }

        return bits;
    }

    /// <summary>
    /// Clears the bit of each own crop, in each period from the first, that clashes with some sowings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Strike(ReadOnlySpan<Sowing> others, int first, Span<ulong> bits)
    {
        foreach (var other in others)
        {
            var byDistance = barred[other.Crop] ??= BarredBy(other.Crop);
            if (byDistance.Length == 0)
                continue;
            var struck = byDistance.AsSpan((periods + first - other.Start) * words, bits.Length);
            var i = 0;
            for (; i + Vector<ulong>.Count <= bits.Length; i += Vector<ulong>.Count)
                Vector.AndNot(new Vector<ulong>(bits[i..]), new Vector<ulong>(struck[i..])).CopyTo(bits[i..]);
            for (; i < bits.Length; i++)
                bits[i] &= ~struck[i];
        }
    }

    private ulong[] BarredBy(int other)
    {
        var bits = new ulong[3 * periods * words];
        for (var distance = -periods; distance < 2 * periods; distance++)
        {
            var start = lap == periods ? (distance + periods) % periods : Math.Max(0, distance);
            var sowing = new Sowing(other, lap == periods ? 0 : Math.Max(0, -distance));
            for (var crop = 1; crop < crops; crop++)
            {
                if (Clash(new Sowing(crop, start), sowing))
                    bits[((periods + distance) * words) + (crop / Tracer.WordBits)] |= 1UL << crop;
            }
        }

        return bits.AsSpan().ContainsAnyExcept(0UL) ? bits : [];
    }

    // By earlier crop * crops + later crop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] LeastGaps(CropSequenceGraph graph, int crops)
    {
        var gaps = new int[crops * crops];
        var untilSown = new int[graph.NodeCount * crops];
        Array.Fill(gaps, Never);
        Array.Fill(untilSown, Never);
        for (var laps = graph.IsCyclic ? 2 : 1; laps > 0; laps--)
        {
            for (var a = graph.Arcs.Length - 1; a >= 0; a--)
            {
                var (tail, head, move) = graph.Arcs[a];
                var (crop, _, duration, _) = graph.Moves[move];
                for (var later = 0; later < crops; later++)
                {
                    var gap = duration + untilSown[(head * crops) + later];
                    gaps[(crop * crops) + later] = Math.Min(gaps[(crop * crops) + later], gap);
                    untilSown[(tail * crops) + later] = Math.Min(untilSown[(tail * crops) + later], gap);
                }

                untilSown[(tail * crops) + crop] = 0;
            }
        }

        return gaps;
    }

    private void KeepApart(Channel own, Channel other)
    {
        for (var first = 0; first < crops; first++)
        {
            for (var second = 0; second < crops && own.Lengths[first] > 0; second++)
            {
                if (other.Lengths[second] == 0)
                    continue;
                isConcerned[first] = true;
                var lead = own.Offsets[first] - other.Offsets[second];
                ref var pair = ref least[(first * crops) + second];
                pair.After = Math.Max(pair.After, own.Lengths[first] + lead);
                pair.Before = Math.Max(pair.Before, other.Lengths[second] - lead);
            }
        }
    }
}
