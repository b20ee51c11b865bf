using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>A graph as pricing needs it: its program, its kernel, and its arcs by head for walking back.</summary>
internal sealed class PricedGraph
{
    private readonly (int, int)[]?[] readAfter;

    // The most slots by which a label that is read lies before the step or node that reads it.
    private readonly int reach;
    private volatile IPricingKernel kernel;

    public PricedGraph(SweepProgram program, IPricingKernel kernel)
    {
        Program = program;
        this.kernel = kernel;
        var graph = program.Graph;
        EffortOfStep = Effort.Step + (Effort.Arc * graph.Arcs.Length / graph.Periods);
        FirstArrival = CropSequenceGraph.Offsets(graph.Arcs.Select(arc => arc.Head), graph.NodeCount);
        Arrivals = new Arrival[graph.Arcs.Length];
        var next = (int[])FirstArrival.Clone();
        foreach (var arc in graph.Arcs)
        {
            var lap = graph.Wraps(arc) ? program.SlotCount : 0;
            var offset = program.SlotOf[arc.Tail] - program.SlotOf[arc.Head] - lap;
            Arrivals[next[arc.Head]] = new Arrival(arc.Tail, arc.Move, offset);
            next[arc.Head]++;
        }

        readAfter = new (int, int)[graph.LayerCount][];
        reach = Math.Max(program.Reach, Arrivals.Length == 0 ? 0 : -Arrivals.Min(arrival => arrival.SlotOffset));
    }

    public SweepProgram Program { get; }

    /// <summary>The work of a sweep over one period. It is the same for both kernels, so that runs repeat.</summary>
    public double EffortOfStep { get; }

    public IPricingKernel Kernel
    {
        get => kernel;
        set => kernel = value;
    }

    public Arrival[] Arrivals { get; }

    /// <summary>By node, and one more.</summary>
    public int[] FirstArrival { get; }

    /// <summary>
    /// The runs of slots up to a step of a cyclic graph that later steps read. A sweep that begins after it must clear
    /// just these.
    /// </summary>
    public (int First, int Count)[] SlotsReadAfter(int step) => readAfter[step] ??= FindSlotsReadAfter(step);

    private (int, int)[] FindSlotsReadAfter(int step)
    {
        var graph = Program.Graph;
        var end = Program.FirstSlot[step + 1];

        // By how far a slot lies before the end.
        var isRead = new bool[reach + 1];
        void Read(int slot) => isRead[Math.Max(0, end - slot)] = true;
        for (var later = step + 1; later <= step + graph.LayerCount; later++)
        {
            var layer = later % graph.LayerCount;
            var lap = later / graph.LayerCount * Program.SlotCount;
            if (lap + Program.FirstSlot[layer] - reach >= end)
                break;
            foreach (var terms in Program.Shapes[Program.ShapeOf[layer]].Slots)
            {
                foreach (var term in terms)
                    Read(lap + Program.FirstSlot[layer] + term.Slot);
            }

            // Walking back reads the nodes behind each junction, too.
            for (var node = graph.FirstNode[layer]; node < graph.FirstNode[layer + 1]; node++)
            {
                for (var a = FirstArrival[node]; a < FirstArrival[node + 1]; a++)
                    Read(lap + Program.SlotOf[node] + Arrivals[a].SlotOffset);
            }
        }

        return RunsOf(Enumerable.Range(end - reach, reach).Where(slot => isRead[end - slot]));
    }

    private static (int, int)[] RunsOf(IEnumerable<int> slots)
    {
        var runs = new List<(int First, int Count)>();
        foreach (var slot in slots)
        {
            if (runs is [.., var last] && last.First + last.Count == slot)
                runs[^1] = (last.First, last.Count + 1);
            else
                runs.Add((slot, 1));
        }

        return [.. runs];
    }

    /// <summary>An arc seen from its head. The offset leads from the head's label to the tail's.</summary>
    internal readonly record struct Arrival(int Tail, int Move, int SlotOffset);
}
