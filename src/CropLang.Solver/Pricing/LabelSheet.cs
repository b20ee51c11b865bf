using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The memory that a kernel works on: a vector of labels for each slot, and the costs of the moves. One for each
/// thread.
/// </summary>
internal sealed unsafe class LabelSheet
{
    // In bytes: a cache line, so that no vector lies across two.
    private const int Alignment = 64;

    private readonly PricedGraph priced;
    private readonly int[] path;

    // Pinned, and held here so that the pointers into it stay good.
    private readonly double[] memory;
    private readonly double* labels;
    private int length;

    public LabelSheet(PricedGraph priced, int lanes)
    {
        var graph = priced.Program.Graph;
        var slots = priced.Program.SlotCount;
        this.priced = priced;
        Lanes = lanes;
        CostStride = graph.IsCyclic ? 1 : lanes;

        // A cycle is swept in two laps, and its first steps read from the lap before.
        var before = graph.IsCyclic ? (long)lanes * Math.Max(priced.Program.Reach + 1, slots) : 0;
        var labelCount = before + ((long)lanes * slots * (graph.IsCyclic ? 2 : 1));
        var costCount = (graph.Moves.Length + 1L) * CostStride;
        var size = checked((int)((Alignment / sizeof(double)) + labelCount + costCount));
        memory = GC.AllocateArray<double>(size, pinned: true);
        var aligned = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + Alignment - 1) & ~(Alignment - 1));
        labels = aligned + before;
        Costs = aligned + labelCount;
        path = new int[graph.Periods + 1];
    }

    public int Lanes { get; }

    public double* Costs { get; }

    /// <summary>How many costs a move has: one for each lane, or in a cyclic graph one for all.</summary>
    public int CostStride { get; }

    public double* Label(int slot, int lane) => labels + ((long)slot * Lanes) + lane;

    /// <summary>Makes the labels of some runs of slots infinite. Most are too short to pay for Span.Fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear(ReadOnlySpan<(int First, int Count)> runs)
    {
        var lanes = Lanes;
        foreach (var (first, count) in runs)
        {
            var label = Label(first, 0);
            for (var end = label + (count * lanes); label < end; label += lanes)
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

    /// <summary>
    /// Follows a lane from the slot of an entry's sink to its source. A label is exactly the sum that produced it, so
    /// each arc is found by equality.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WalkBack(Entry entry, int slot, int lane)
    {
        var stride = CostStride;
        var lanes = Lanes;
        var firstArrival = priced.FirstArrival;
        var arrivals = priced.Arrivals;
        var costs = Costs + (stride == 1 ? 0 : lane);
        var source = Label(priced.Program.SlotOf[entry.Source], lane);
        var use = priced.Program.Graph.Moves.Length;
        path[0] = use;
        var count = 1;
        var node = entry.Sink;
        var label = Label(slot, lane);
        while (label != source)
        {
            var a = firstArrival[node];
            var end = firstArrival[node + 1];
            while (label[arrivals[a].SlotOffset * lanes] + costs[arrivals[a].Move * stride] != *label)
            {
                a++;
                if (a == end)
                    throw new InvalidOperationException("A label of the pricing kernel comes from no arc.");
            }

            path[count] = arrivals[a].Move;
            count++;
            node = arrivals[a].Tail;
            label += arrivals[a].SlotOffset * lanes;
        }

        length = count;
    }
}
