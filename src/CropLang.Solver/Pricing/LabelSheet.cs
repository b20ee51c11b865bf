using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>The memory that a kernel works on: a vector of labels for each slot, and the costs of the moves. One for each thread.</summary>
internal sealed unsafe class LabelSheet
{
    private readonly PricedGraph priced;
    private readonly int[] path;

    // Pinned, and held here so that the pointers into it stay good.
    private readonly double[] memory;
    private readonly double* labels;
    private int length;

    public LabelSheet(PricedGraph priced, int lanes)
    {
        var (graph, slots) = (priced.Program.Graph, priced.Program.SlotCount);
        (this.priced, Lanes, CostStride) = (priced, lanes, graph.IsCyclic ? 1 : lanes);

        // A cycle is swept in two laps, and its first steps read from the lap before.
        var before = graph.IsCyclic ? (long)lanes * Math.Max(priced.Program.Reach + 1, slots) : 0;
        var labelCount = before + ((long)lanes * slots * (graph.IsCyclic ? 2 : 1));
        memory = GC.AllocateArray<double>(checked((int)(8 + labelCount + ((graph.Moves.Length + 1L) * CostStride))), pinned: true);
        var aligned = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + 63) & ~63);
        labels = aligned + before;
        Costs = aligned + labelCount;
        path = new int[graph.Periods + 1];
    }

    public int Lanes { get; }

    public double* Costs { get; }

    /// <summary>How many costs a move has: one for each lane, or in a cyclic graph one for all.</summary>
    public int CostStride { get; }

    public double* Label(int slot, int lane) => labels + ((long)slot * Lanes) + lane;

    /// <summary>Makes the labels of some runs of slots infinite. Most runs are too short to pay for a call of Span.Fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear(ReadOnlySpan<(int First, int Count)> runs)
    {
        var lanes = Lanes;
        foreach (var (first, count) in runs)
        {
            for (double* label = Label(first, 0), end = label + (count * lanes); label < end; label += lanes)
            {
                if (lanes == Vector512<double>.Count)
                    Vector512.Create(double.PositiveInfinity).Store(label);
                else if (lanes == Vector256<double>.Count)
                    Vector256.Create(double.PositiveInfinity).Store(label);
                else
                    Vector128.Create(double.PositiveInfinity).Store(label);
            }
        }
    }

    public void Sweep(int lap, int first, int last)
    {
        WorkClock.Spend(priced.EffortOfStep * Math.Max(0, last - first + 1));
        fixed (int* table = priced.Program.Table)
            priced.Kernel.Sweep(Label(lap * priced.Program.SlotCount, 0), Costs, table, first, last);
        GC.KeepAlive(memory);
    }

    /// <summary>The moves that <see cref="WalkBack"/> found last, with the plot's use among them.</summary>
    public int[] Path() => path[..length];

    /// <summary>Follows a lane from the slot of an entry's sink to its source. A label is exactly the sum that produced it, so each arc is found by equality.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WalkBack(Entry entry, int slot, int lane)
    {
        var (node, count, stride, lanes) = (entry.Sink, 0, CostStride, Lanes);
        var (firstArrival, arrivals) = (priced.FirstArrival, priced.Arrivals);
        var costs = Costs + (stride == 1 ? 0 : lane);
        path[count++] = priced.Program.Graph.Moves.Length;
        for (double* label = Label(slot, lane), source = Label(priced.Program.SlotOf[entry.Source], lane); label != source;)
        {
            var (a, end) = (firstArrival[node], firstArrival[node + 1]);
            while (label[arrivals[a].SlotOffset * lanes] + costs[arrivals[a].Move * stride] != *label)
            {
                if (++a == end)
                    throw new InvalidOperationException("A label of the pricing kernel comes from no arc.");
            }

            (node, path[count++]) = (arrivals[a].Tail, arrivals[a].Move);
            label += arrivals[a].SlotOffset * lanes;
        }

        length = count;
    }
}
