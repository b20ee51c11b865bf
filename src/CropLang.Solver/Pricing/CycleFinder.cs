using System.Runtime.CompilerServices;
using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The cheapest cycle of a graph. Each way to cut it is a path problem, and a lap of the kernel solves a group of
/// them, one in each lane. Where there are many groups, one lap first bounds them all, and most are never solved.
/// </summary>
internal sealed unsafe class CycleFinder(PricedGraph priced, LabelSheet sheet)
{
    // Bounding costs about four laps, and on a short cycle leaves half of the groups open.
    private const int LeastGroupsToBound = 12;

    private readonly SweepProgram program = priced.Program;
    private readonly int lanes = sheet.Lanes;
    private Headstarts? headstarts;
    private double[] bounds = [];
    private int groups;

    /// <summary>The entry of the cycle that was found last.</summary>
    public Entry Winner { get; private set; }

    /// <summary>Entries come in the order of their layers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? Solve(ReadOnlySpan<Entry> entries)
    {
        groups = (entries.Length + lanes - 1) / lanes;
        if (bounds.Length < groups)
            bounds = new double[groups];
        Array.Fill(bounds, double.NegativeInfinity);
        if (groups >= LeastGroupsToBound)
            Bound(entries);

        var best = double.PositiveInfinity;
        for (var next = MostPromising(best); next >= 0; next = MostPromising(best))
        {
            bounds[next] = double.PositiveInfinity;
            var group = entries[(next * lanes)..Math.Min(entries.Length, (next + 1) * lanes)];
            RunLap(group, entriesInLane: 1, starts: null);

            var winner = -1;
            for (var lane = 0; lane < group.Length; lane++)
            {
                var value = *sheet.Label(SinkSlot(group[lane]), lane);
                if (value < best)
                {
                    best = value;
                    winner = lane;
                }
            }

            if (winner < 0)
                continue;
            Winner = group[winner];
            sheet.WalkBack(Winner, SinkSlot(Winner), winner);
        }

        return double.IsFinite(best) ? sheet.Path() : null;
    }

    private int SinkSlot(Entry entry) => program.SlotCount + program.SlotOf[entry.Sink];

    private int MostPromising(double best)
    {
        var found = -1;
        for (var group = 0; group < groups; group++)
        {
            if (bounds[group] < best)
            {
                best = bounds[group];
                found = group;
            }
        }

        return found;
    }

    // Many sources share a lane, each starting from minus its headstart. A sink's label is then at most its own cycle's
    // cost less that headstart, whatever the headstarts are; good ones make it equal.
    private void Bound(ReadOnlySpan<Entry> entries)
    {
        headstarts ??= new Headstarts(program);
        headstarts.Compute(sheet.Costs, program.Graph.LayerOf[entries[^1].Source]);
        var entriesInLane = groups;
        RunLap(entries, entriesInLane, headstarts);
        Array.Fill(bounds, double.PositiveInfinity);
        for (var e = 0; e < entries.Length; e++)
        {
            var label = *sheet.Label(SinkSlot(entries[e]), e / entriesInLane);
            if (!double.IsFinite(label))
                continue;
            var headstart = headstarts.Of(entries[e].Source);
            var rounding = Tolerances.Noise * (Math.Abs(label) + Math.Abs(headstart));
            bounds[e / lanes] = Math.Min(bounds[e / lanes], label + headstart - rounding);
        }
    }

    // Each entry joins the sweep at its source, and its sink is reached one lap later.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunLap(ReadOnlySpan<Entry> entries, int entriesInLane, Headstarts? starts)
    {
        var layerOf = program.Graph.LayerOf;
        var step = layerOf[entries[0].Source];
        sheet.Clear(priced.SlotsReadAfter(step));

        for (var e = 0; e < entries.Length; e++)
        {
            var source = entries[e].Source;
            sheet.Sweep(lap: 0, step + 1, layerOf[source]);
            var label = sheet.Label(program.SlotOf[source], e / entriesInLane);
            *label = starts is null ? 0 : Math.Min(*label, -starts.Of(source));
            step = layerOf[source];
        }

        sheet.Sweep(lap: 0, step + 1, program.Graph.Periods - 1);
        sheet.Sweep(lap: 1, 0, step);
    }
}
