using System.Runtime.CompilerServices;
using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The cheapest paths of one graph: lays out the lanes, runs the kernel, and walks the winners back. One for each
/// thread.
/// </summary>
internal sealed unsafe class PathFinder
{
    private readonly SweepProgram program;
    private readonly LabelSheet sheet;
    private readonly CycleFinder? cycles;

    public PathFinder(PricedGraph priced, int lanes)
    {
        program = priced.Program;
        sheet = new LabelSheet(priced, lanes);
        cycles = program.Graph.IsCyclic ? new CycleFinder(priced, sheet) : null;
    }

    /// <summary>How many plots one sweep prices. In a cyclic graph the lanes are taken by the cuts.</summary>
    public int Capacity => sheet.CostStride;

    /// <summary>In a cyclic graph, the entry of the path that was found last.</summary>
    public Entry? Winner => cycles?.Winner;

    /// <summary>Sets the costs of the moves, for at most <see cref="Capacity"/> plots.</summary>
    public void SetCosts(ReadOnlySpan<double[]> byPlot) =>
        Interleaving.Write(byPlot, program.Graph.Moves.Length, sheet.Costs, Capacity);

    /// <summary>
    /// The cheapest path of each plot among its entries, with the plot's use as a move; null where there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<Entry[]> entries, Span<int[]?> paths)
    {
        if (cycles is not null)
        {
            paths[0] = cycles.Solve(entries[0]);
            return;
        }

        sheet.Clear([(0, program.FirstSlot[1])]);
        for (var lane = 0; lane < entries.Length; lane++)
        {
            if (entries[lane] is [var entry])
                *sheet.Label(program.SlotOf[entry.Source], lane) = 0;
        }

        sheet.Sweep(lap: 0, 1, program.Graph.Periods);
        for (var lane = 0; lane < entries.Length; lane++)
        {
            paths[lane] = null;
            if (entries[lane] is not [var entry] || !double.IsFinite(*sheet.Label(program.SlotOf[entry.Sink], lane)))
                continue;
            sheet.WalkBack(entry, program.SlotOf[entry.Sink], lane);
            paths[lane] = sheet.Path();
        }
    }
}
