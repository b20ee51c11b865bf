using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>A graph as a table of steps, for finding the moves that some sowings come to.</summary>
internal sealed class Tracer
{
    /// <summary>Stands in a period in which no move begins.</summary>
    public const int NoMove = -1;

    public const int WordBits = 64;

    private const int NoNode = -1;

    private readonly CropSequenceGraph graph;
    private readonly int crops;
    private readonly int periods;

    // At node * crops + crop.
    private readonly (int Head, int Move)[] steps;

    // At start * crops + crop: one of the moves that sow it.
    private readonly int[] moveOf;
    private readonly int[] firstSowing;
    private readonly ulong[] sowable;
    private long stepsWalked;

    public Tracer(CropSequenceGraph graph, int crops)
    {
        this.graph = graph;
        this.crops = crops;
        periods = graph.Periods;
        steps = new (int, int)[graph.NodeCount * crops];
        Array.Fill(steps, (NoNode, NoMove));
        foreach (var (tail, head, move) in graph.Arcs)
            steps[(tail * crops) + graph.Moves[move].Crop] = (head, move);

        Durations = new int[crops];
        moveOf = new int[periods * crops];
        Array.Fill(moveOf, NoMove);
        for (var m = 0; m < graph.Moves.Length; m++)
        {
            var (crop, start, duration, _) = graph.Moves[m];
            HasContexts |= crop != 0 && moveOf[((start - 1) * crops) + crop] != NoMove;
            moveOf[((start - 1) * crops) + crop] = m;
            Durations[crop] = duration;
        }

        var places = Enumerable.Range(0, moveOf.Length).Where(place => moveOf[place] != NoMove && place % crops != 0);
        Sowings = [.. places.Select(place => new Sowing(place % crops, place / crops))];
        firstSowing = CropSequenceGraph.Offsets(Sowings.Select(sowing => sowing.Start), periods);

        Words = (crops + WordBits - 1) / WordBits;
        sowable = new ulong[2 * periods * Words];
        foreach (var sowing in Sowings)
            sowable[(sowing.Start * Words) + (sowing.Crop / WordBits)] |= 1UL << sowing.Crop;
        sowable.AsSpan(0, periods * Words).CopyTo(sowable.AsSpan(periods * Words));
    }

    /// <summary>How many words it takes to have a bit for each crop.</summary>
    public int Words { get; }

    /// <summary>Whether the move of some sowing depends on what came before it.</summary>
    public bool HasContexts { get; }

    /// <summary>By crop.</summary>
    public int[] Durations { get; }

    /// <summary>All that the graph has, in order.</summary>
    public Sowing[] Sowings { get; }

    /// <summary>Counts the work since the last time.</summary>
    public void CountWork()
    {
        WorkClock.Spend(Effort.Number * 3 * stepsWalked);
        stepsWalked = 0;
    }

    public ReadOnlySpan<Sowing> SowingsAt(int start) => Sowings.AsSpan(firstSowing[start]..firstSowing[start + 1]);

    /// <summary>
    /// For each of some periods, which may run into a second lap, a bit for each crop that is sown in it.
    /// </summary>
    public ReadOnlySpan<ulong> SowableIn(int first, int end) => sowable.AsSpan((first * Words)..(end * Words));

    /// <summary>Without contexts, the only move of a sowing. <see cref="NoMove"/> if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MoveOf(Sowing sowing) => moveOf[(sowing.Start * crops) + sowing.Crop];

    /// <summary>Writes the move that begins in each period. False if the sowings are no rotation.</summary>
    /// <param name="sowings">In order, at least one, and none within another.</param>
    /// <param name="entries">The ways into the graph.</param>
    /// <param name="entry">Which of them to try first. It becomes the one that fits.</param>
    /// <param name="moves">By period.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Trace(ReadOnlySpan<Sowing> sowings, Entry[] entries, ref int entry, int[] moves)
    {
        if (entries.Length == 0)
            return false;
        var end = Walk(sowings, entries[entry].Source, moves);
        if (end == entries[entry].Sink || !graph.IsCyclic)
            return end == entries[entry].Sink;

        // A lap forgets how it began, so where it ends is most often the way in.
        for (var other = 0; other < entries.Length && end != NoNode; other++)
        {
            if (entries[other].Sink == end && Walk(sowings, entries[other].Source, moves) == end)
            {
                entry = other;
                return true;
            }
        }

        for (var other = 0; other < entries.Length; other++)
        {
            if (Walk(sowings, entries[other].Source, moves) == entries[other].Sink)
            {
                entry = other;
                return true;
            }
        }

        return false;
    }

    // The node at which a lap from a source ends.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Walk(ReadOnlySpan<Sowing> sowings, int node, int[] moves)
    {
        var origin = graph.LayerOf[node];
        var next = 0;
        while (next < sowings.Length && sowings[next].Start < origin)
            next++;
        stepsWalked += 2 + sowings.Length;
        if (graph.IsCyclic && StandsAcross(sowings[(next > 0 ? next : sowings.Length) - 1], origin))
            return NoNode;

        moves.AsSpan().Fill(NoMove);
        var table = steps;
        var period = origin;
        var covered = 0;
        var walked = 0;
        while (covered < periods && node != NoNode)
        {
            next = next == sowings.Length ? 0 : next;
            var crop = sowings[next].Start == period ? sowings[next].Crop : 0;
            next += crop == 0 ? 0 : 1;
            (node, moves[period]) = table[(node * crops) + crop];

            var duration = crop == 0 ? 1 : Durations[crop];
            covered += duration;
            period += duration;
            period -= period >= periods ? periods : 0;
            walked++;
        }

        stepsWalked += walked;
        return node;
    }

    private bool StandsAcross(Sowing sowing, int layer)
    {
        var age = layer - sowing.Start + (layer > sowing.Start ? 0 : periods);
        return age < Durations[sowing.Crop];
    }
}
