using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>The cheapest paths of one graph: lays out the lanes, runs the kernel, and walks the winner back. One for each thread.</summary>
internal sealed unsafe class PathFinder
{
    private readonly PricedGraph priced;
    private readonly CropSequenceGraph graph;
    private readonly int lanes;
    private readonly int[] path;

    // Pinned, and held here so that the pointers into them stay good.
    private readonly double[] memory;
    private readonly double* labels;
    private readonly double* costs;

    public PathFinder(PricedGraph priced, int lanes)
    {
        (this.priced, this.lanes, graph) = (priced, lanes, priced.Program.Graph);
        var (reach, slots) = (priced.Program.Reach + 1, priced.Program.SlotCount);
        var labelCount = (long)lanes * (graph.IsCyclic ? Math.Max(reach, slots) + (2 * slots) : slots);
        memory = GC.AllocateArray<double>(checked((int)(8 + labelCount + ((graph.Moves.Length + 1L) * (graph.IsCyclic ? 1 : lanes)))), pinned: true);
        var aligned = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + 63) & ~63);
        labels = aligned + (graph.IsCyclic ? (long)lanes * Math.Max(reach, slots) : 0);
        costs = aligned + labelCount;
        path = new int[graph.Periods + 1];
    }

    /// <summary>How many plots one sweep prices. In a cyclic graph the lanes are taken by the cuts.</summary>
    public int Capacity => graph.IsCyclic ? 1 : lanes;

    /// <summary>Sets the costs of the moves for one of the plots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetCosts(int plot, ReadOnlySpan<double> byMove)
    {
        var target = costs + plot;
        var stride = Capacity;
        foreach (var cost in byMove)
        {
            *target = cost;
            target += stride;
        }
    }

    /// <summary>The cheapest path of each plot among its entries, with the plot's use as a last move; null where there is none.</summary>
    public void Solve(ReadOnlySpan<Entry[]> entries, Span<int[]?> paths)
    {
        fixed (int* table = priced.Program.Table)
        {
            if (graph.IsCyclic)
                paths[0] = SolveCycles(entries[0], table);
            else
                SolvePaths(entries, paths, table);
        }

        GC.KeepAlive(memory);
    }

    private void SolvePaths(ReadOnlySpan<Entry[]> entries, Span<int[]?> paths, int* table)
    {
        var slotOf = priced.Program.SlotOf;
        new Span<double>(labels, lanes * priced.Program.FirstSlot[1]).Fill(double.PositiveInfinity);
        for (var lane = 0; lane < entries.Length; lane++)
        {
            if (entries[lane] is [var entry])
                *Label(slotOf[entry.Source], lane) = 0;
        }

        priced.Kernel.Sweep(labels, costs, table, 1, graph.Periods);
        for (var lane = 0; lane < entries.Length; lane++)
            paths[lane] = entries[lane] is [var entry] && double.IsFinite(*Label(slotOf[entry.Sink], lane)) ? WalkBack(entry, slotOf[entry.Sink], lane, costs + lane) : null;
    }

    // Entries come in the order of their layers. Each lane joins the sweep at its source, and is read one lap later.
    private int[]? SolveCycles(ReadOnlySpan<Entry> entries, int* table)
    {
        var (program, kernel) = (priced.Program, priced.Kernel);
        var (best, bestPath) = (double.PositiveInfinity, (int[]?)null);
        for (var first = 0; first < entries.Length; first += lanes)
        {
            var group = entries.Slice(first, Math.Min(lanes, entries.Length - first));
            var step = graph.LayerOf[group[0].Source];
            foreach (var slot in priced.SlotsReadAfter(step))
                new Span<double>(Label(slot, 0), lanes).Fill(double.PositiveInfinity);

            for (var lane = 0; lane < group.Length; lane++)
            {
                var layer = graph.LayerOf[group[lane].Source];
                kernel.Sweep(labels, costs, table, step + 1, layer);
                *Label(program.SlotOf[group[lane].Source], lane) = 0;
                step = layer;
            }

            kernel.Sweep(labels, costs, table, step + 1, graph.Periods - 1);
            kernel.Sweep(Label(program.SlotCount, 0), costs, table, 0, step);

            var winner = -1;
            for (var lane = 0; lane < group.Length; lane++)
            {
                if (*Label(program.SlotCount + program.SlotOf[group[lane].Sink], lane) is var value && value < best)
                    (best, winner) = (value, lane);
            }

            if (winner >= 0)
                bestPath = WalkBack(group[winner], program.SlotCount + program.SlotOf[group[winner].Sink], winner, costs);
        }

        return bestPath;
    }

    private double* Label(int slot, int lane) => labels + ((long)slot * lanes) + lane;

    // A label is exactly the sum that produced it, so the arc is found again by equality.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] WalkBack(Entry entry, int slot, int lane, double* moveCosts)
    {
        var (node, length, stride) = (entry.Sink, 0, Capacity);
        path[length++] = graph.Moves.Length;
        for (var source = priced.Program.SlotOf[entry.Source]; slot != source;)
        {
            var (a, label) = (priced.FirstArrival[node], *Label(slot, lane));
            while (*Label(slot + priced.Arrivals[a].SlotOffset, lane) + moveCosts[priced.Arrivals[a].Move * stride] != label)
            {
                if (++a == priced.FirstArrival[node + 1])
                    throw new InvalidOperationException("A label of the pricing kernel comes from no arc.");
            }

            (node, path[length++], slot) = (priced.Arrivals[a].Tail, priced.Arrivals[a].Move, slot + priced.Arrivals[a].SlotOffset);
        }

        return path[..length];
    }
}
