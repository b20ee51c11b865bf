using System.Numerics;
using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Clusters;

/// <summary>How a rotation lies across the seam.</summary>
/// <param name="Start">The place at which it starts.</param>
/// <param name="End">The node to which its last arc leads.</param>
/// <param name="Group">That of the arc's crop. Null if the arc ends right at the seam, where none matters.</param>
internal readonly record struct Crossing(int Start, int End, int? Group);

/// <summary>
/// A plot's graph, cut open at a seam that it shares with its neighbours, with the cheapest way to finish from every
/// place for every crossing. A cycle runs from the seam to the sink of its entry, jumps to the source, and runs on to
/// the seam. So a place is a node before the jump, or <c>NodeCount</c> more for the same node after it.
/// </summary>
internal sealed class OpenedGraph
{
    private readonly CropSequenceGraph graph;
    private readonly int[] sourceOf;
    private readonly int stride;
    private readonly double[] toFinish;

    public OpenedGraph(PlotClass plots, int seam, Occupancy occupancy, double[] prices)
    {
        graph = plots.Graph;
        Plots = plots;
        Seam = seam;
        Occupancy = occupancy;
        Prices = prices;
        var periods = graph.Periods;
        TimeOf = [.. graph.LayerOf.Select(layer => graph.IsCyclic ? (layer - seam + periods) % periods : layer)];
        sourceOf = [.. Enumerable.Repeat(-1, graph.NodeCount)];
        if (graph.IsCyclic)
        {
            foreach (var entry in plots.Start.Entries)
                sourceOf[entry.Sink] = entry.Source;
            var lastArcs = graph.Arcs.Where(arc => IsLast(arc) && double.IsFinite(prices[arc.Move]));
            Crossings = [.. lastArcs.Select(CrossingOf).Distinct()];
        }
        else
        {
            var entries = plots.Start.Entries;
            Crossings = [.. entries.Select(entry => new Crossing(graph.NodeCount + entry.Source, entry.Sink, null))];
        }

        stride = (Crossings.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        toFinish = GC.AllocateUninitializedArray<double>(2 * graph.NodeCount * stride);
        Tabulate();
    }

    public PlotClass Plots { get; }

    /// <summary>The period, from 0, that comes first.</summary>
    public int Seam { get; }

    public Occupancy Occupancy { get; }

    /// <summary>By move.</summary>
    public double[] Prices { get; }

    /// <summary>By node: the periods from the seam to it.</summary>
    public int[] TimeOf { get; }

    public Crossing[] Crossings { get; }

    /// <summary>By layer: how many nodes an arc over it can lead to. A seam is best where they are few.</summary>
    public static int[] Widths(CropSequenceGraph graph)
    {
        var longest = new int[graph.NodeCount];
        var widths = new int[graph.Periods];
        foreach (var arc in graph.IsCyclic ? graph.Arcs : [])
            longest[arc.Head] = Math.Max(longest[arc.Head], graph.Moves[arc.Move].Duration);
        for (var node = 0; node < longest.Length; node++)
        {
            for (var back = 0; back < longest[node]; back++)
                widths[(graph.LayerOf[node] - back + graph.Periods) % graph.Periods]++;
        }

        return widths;
    }

    public double ToFinish(int place, int crossing) => toFinish[(place * stride) + crossing];

    /// <summary>The place to which a plot may jump, or -1.</summary>
    public int JumpFrom(int place) =>
        place < graph.NodeCount && sourceOf[place] >= 0 ? graph.NodeCount + sourceOf[place] : -1;

    public bool IsLast(Arc arc) => TimeOf[arc.Tail] + graph.Moves[arc.Move].Duration >= graph.Periods;

    public bool Closes(Arc arc, Crossing crossing) =>
        arc.Head == crossing.End && (crossing.Group is not { } group || group == GroupOf(arc));

    public int GroupOf(Arc arc) => Occupancy.GroupOf[graph.Moves[arc.Move].Crop];

    private Crossing CrossingOf(Arc arc) => new(arc.Head, arc.Head, TimeOf[arc.Head] == 0 ? null : GroupOf(arc));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate()
    {
        var nodes = graph.NodeCount;
        var endingAt = new List<int>?[nodes];
        for (var i = 0; i < Crossings.Length; i++)
        {
            ref var ending = ref endingAt[Crossings[i].End];
            ending ??= [];
            ending.Add(i);
        }

        WorkClock.Spend(Effort.Number * graph.Arcs.Length * (30 + stride));
        Array.Fill(toFinish, double.PositiveInfinity);

        // Backwards from the seam: first the places after the jump, then those before it.
        for (var half = nodes; half >= 0 && nodes > 0; half -= nodes)
        {
            for (var back = 1; back <= nodes; back++)
            {
                var node = (graph.FirstNode[Seam] - back + nodes) % nodes;
                var source = JumpFrom(half + node);
                if (source >= 0)
                    Lower(node, source, price: 0);
                foreach (var arc in graph.Arcs.AsSpan(graph.FirstArc[node]..graph.FirstArc[node + 1]))
                {
                    if (!IsLast(arc))
                        Lower(half + node, half + arc.Head, Prices[arc.Move]);
                    else if (half > 0 && endingAt[arc.Head] is { } crossings)
                        Close(half + node, arc, crossings);
                }
            }
        }
    }

    private void Close(int place, Arc arc, List<int> crossings)
    {
        foreach (var i in crossings)
        {
            if (Closes(arc, Crossings[i]))
                toFinish[(place * stride) + i] = Math.Min(ToFinish(place, i), Prices[arc.Move]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lower(int place, int next, double price)
    {
        var added = new Vector<double>(price);
        for (var i = 0; i < stride && price < double.PositiveInfinity; i += Vector<double>.Count)
        {
            var known = new Vector<double>(toFinish, (place * stride) + i);
            var byNext = new Vector<double>(toFinish, (next * stride) + i) + added;
            Vector.MinNative(known, byNext).CopyTo(toFinish, (place * stride) + i);
        }
    }
}
