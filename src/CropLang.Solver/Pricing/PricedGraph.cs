using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>A graph as pricing needs it: its program, its current kernel, and its arcs by head for walking a path back.</summary>
internal sealed class PricedGraph
{
    private readonly int[]?[] readAfter;
    private volatile IPricingKernel kernel;

    public PricedGraph(SweepProgram program, IPricingKernel kernel)
    {
        (Program, this.kernel) = (program, kernel);
        var graph = program.Graph;
        FirstArrival = CropSequenceGraph.Offsets(graph.Arcs.Select(arc => arc.Head), graph.NodeCount);
        Arrivals = new Arrival[graph.Arcs.Length];
        var next = (int[])FirstArrival.Clone();
        foreach (var arc in graph.Arcs)
            Arrivals[next[arc.Head]++] = new Arrival(arc.Tail, arc.Move, program.SlotOf[arc.Tail] - program.SlotOf[arc.Head] - (graph.Wraps(arc) ? program.SlotCount : 0));
        readAfter = new int[graph.LayerCount][];
    }

    public SweepProgram Program { get; }

    public IPricingKernel Kernel
    {
        get => kernel;
        set => kernel = value;
    }

    public Arrival[] Arrivals { get; }

    /// <summary>By node, and one more.</summary>
    public int[] FirstArrival { get; }

    /// <summary>The slots up to a step of a cyclic graph that later steps read. A sweep that begins after it must clear just these.</summary>
    public int[] SlotsReadAfter(int step) => readAfter[step] ??= FindSlotsReadAfter(step);

    private int[] FindSlotsReadAfter(int step)
    {
        var (layers, end) = (Program.Graph.LayerCount, Program.FirstSlot[step + 1]);
        var slots = new SortedSet<int>();
        for (var later = step + 1; later <= step + layers; later++)
        {
            var first = Program.FirstSlot[later % layers] + (later >= layers ? Program.SlotCount : 0);
            if (first - Program.Reach >= end)
                break;
            slots.UnionWith(Program.Shapes[Program.ShapeOf[later % layers]].Slots.SelectMany(terms => terms).Select(term => first + term.Slot).Where(slot => slot < end));
        }

        // Walking back reads the nodes behind each junction, too.
        foreach (var arc in Program.Graph.Arcs)
        {
            var (tail, wraps) = (Program.SlotOf[arc.Tail], Program.Graph.Wraps(arc));
            if (tail < end && (wraps || Program.SlotOf[arc.Head] >= end))
                slots.Add(tail);
            else if (wraps && Program.SlotOf[arc.Head] >= end)
                slots.Add(tail - Program.SlotCount);
        }

        return [.. slots];
    }

    /// <summary>An arc seen from its head. <paramref name="SlotOffset"/> leads from the head's label to the tail's.</summary>
    internal readonly record struct Arrival(int Tail, int Move, int SlotOffset);
}
