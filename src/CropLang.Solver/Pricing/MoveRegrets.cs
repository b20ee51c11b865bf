using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>The cheapest rotation through each move, from the cheapest paths to its tail and from its head.</summary>
internal static class MoveRegrets
{
    /// <summary>By move: how much more than <paramref name="least"/> a rotation with it costs, at the least.</summary>
    public static double[] Of(PlotClass plots, double[] prices, double least)
    {
        var through = new double[plots.Use];
        Array.Fill(through, double.PositiveInfinity);
        foreach (var entry in plots.Start.Entries)
            Sweep(plots.Graph, entry, prices, through);

        double Regret(double path)
        {
            var value = path + prices[plots.Use];
            return double.IsFinite(value)
                ? value - least - (Tolerances.OfSum(0) * (Math.Abs(value) + Math.Abs(least)))
                : value;
        }

        return Array.ConvertAll(through, Regret);
    }

    /// <summary>The arcs that it reads for a class.</summary>
    public static long SizeOf(PlotClass plots) =>
        (plots.Graph.IsCyclic ? 4L : 2L) * plots.Start.Entries.Length * plots.Graph.Arcs.Length;

    // A cycle is unrolled into laps, and its sink lies in the second.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(CropSequenceGraph graph, Entry entry, double[] prices, double[] through)
    {
        var laps = graph.IsCyclic ? 2 : 1;
        var nodes = graph.NodeCount;
        WorkClock.Spend(Effort.Number * 4 * laps * graph.Arcs.Length);
        var from = new double[(laps + 1) * nodes];
        var onward = new double[from.Length];
        Array.Fill(from, double.PositiveInfinity);
        Array.Fill(onward, double.PositiveInfinity);
        from[entry.Source] = 0;
        onward[((laps - 1) * nodes) + entry.Sink] = 0;
        for (var lap = 0; lap < laps; lap++)
        {
            foreach (var arc in graph.Arcs)
            {
                var head = ((graph.Wraps(arc) ? lap + 1 : lap) * nodes) + arc.Head;
                from[head] = Math.Min(from[head], from[(lap * nodes) + arc.Tail] + prices[arc.Move]);
            }
        }

        for (var lap = laps - 1; lap >= 0; lap--)
        {
            for (var a = graph.Arcs.Length - 1; a >= 0; a--)
            {
                var arc = graph.Arcs[a];
                var tail = (lap * nodes) + arc.Tail;
                var rest = prices[arc.Move] + onward[((graph.Wraps(arc) ? lap + 1 : lap) * nodes) + arc.Head];
                onward[tail] = Math.Min(onward[tail], rest);
                through[arc.Move] = Math.Min(through[arc.Move], from[tail] + rest);
            }
        }
    }
}
