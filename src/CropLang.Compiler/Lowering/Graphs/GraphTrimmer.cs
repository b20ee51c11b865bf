using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// Keeps the nodes, arcs, moves and entries that lie on a rotation, and gives them their final numbers.
/// </summary>
internal static class GraphTrimmer
{
    public static (CropSequenceGraph Graph, GraphStart[] Starts) Trim(
        Calendar calendar,
        int[] nodeOrder,
        Func<int, int> layerOf,
        IReadOnlyList<Arc> arcs,
        IReadOnlyList<Move> moves,
        GraphStart[] starts,
        Func<int, string> describe)
    {
        var (whole, wholeStarts) = Renumber(calendar, nodeOrder, layerOf, arcs, moves, starts, describe);
        Entry[] entries = [.. wholeStarts.SelectMany(start => start.Entries)];
        var isUsed = new bool[whole.Arcs.Length];
        var hasPath = new HashSet<Entry>();
        for (var first = 0; first < entries.Length; first += CropSequenceGraph.EntriesAtOnce)
        {
            Entry[] batch = [.. entries.Skip(first).Take(CropSequenceGraph.EntriesAtOnce)];
            var through = whole.EntriesThrough(batch);
            var any = 0UL;
            for (var a = 0; a < through.Length; a++)
                (isUsed[a], any) = (isUsed[a] || through[a] != 0, any | through[a]);
            hasPath.UnionWith(batch.Where((_, i) => ((any >> i) & 1) != 0));
        }

        Arc[] kept = [.. whole.Arcs.Where((_, a) => isUsed[a])];
        var isOnPath = new bool[whole.NodeCount];
        foreach (var arc in kept)
            (isOnPath[arc.Tail], isOnPath[arc.Head]) = (true, true);
        int[] keptNodes = [.. Enumerable.Range(0, whole.NodeCount).Where(node => isOnPath[node])];
        GraphStart[] keptStarts =
            [.. wholeStarts.Select(start => start with { Entries = [.. start.Entries.Where(hasPath.Contains)] })];
        var layers = whole.LayerOf;
        return Renumber(calendar, keptNodes, node => layers[node], kept, whole.Moves, keptStarts, whole.DescribeNode);
    }

    private static (CropSequenceGraph, GraphStart[]) Renumber(
        Calendar calendar,
        int[] nodeOrder,
        Func<int, int> layerOf,
        IReadOnlyList<Arc> arcs,
        IReadOnlyList<Move> moves,
        GraphStart[] starts,
        Func<int, string> describe)
    {
        var isMade = new bool[moves.Count];
        var idleMoves = starts.SelectMany(start => start.IdleRotations).SelectMany(rotation => rotation);
        foreach (var move in arcs.Select(arc => arc.Move).Concat(idleMoves))
            isMade[move] = true;

        // Within a layer the order does not depend on the period, so that like layers come out identical.
        int[] moveOrder = [.. Enumerable.Range(0, moves.Count)
            .Where(m => isMade[m])
            .OrderBy(m => CropSequenceGraph.EndLayer(moves[m], calendar.Periods, calendar.IsCyclic))
            .ThenBy(m => moves[m].Crop)
            .ThenBy(m => StartAndContext(moves[m]), LexicalOrder.Instance)];
        var (node, moveNumber) = (Inverse(nodeOrder), Inverse(moveOrder));

        var next = CropSequenceGraph.Offsets(arcs.Select(arc => node[arc.Tail]), nodeOrder.Length);
        var sorted = new Arc[arcs.Count];
        foreach (var arc in arcs)
        {
            var tail = node[arc.Tail];
            sorted[next[tail]] = new Arc(tail, node[arc.Head], moveNumber[arc.Move]);
            next[tail]++;
        }

        var graph = new CropSequenceGraph(
            calendar.Periods,
            calendar.IsCyclic,
            [.. nodeOrder.Select(layerOf)],
            sorted,
            [.. moveOrder.Select(m => moves[m])],
            Compose(describe, nodeOrder));
        Entry Renumbered(Entry entry) => new(node[entry.Source], node[entry.Sink]);
        return (graph, [.. starts.Select(start => new GraphStart(
            [.. start.Entries.Select(Renumbered).OrderBy(entry => entry.Source)],
            [.. start.IdleRotations.Select(rotation => rotation.Select(m => moveNumber[m]).ToArray())]))]);
    }

    private static int[] StartAndContext(Move move) =>
        [move.Start, move.Context.Previous, move.Context.Precrop, .. move.Context.States, .. move.Context.Marks];

    private static Func<int, string> Compose(Func<int, string> describe, int[] order) => node => describe(order[node]);

    private static int[] Inverse(int[] order)
    {
        var position = new int[order.DefaultIfEmpty(-1).Max() + 1];
        for (var i = 0; i < order.Length; i++)
            position[order[i]] = i;
        return position;
    }
}
