using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>A rotation apart from any graph: for each period, from 0, the crop that is sown in it.</summary>
internal static class Schedule
{
    /// <summary>A period in which an earlier crop still stands.</summary>
    public const int NoSowing = -1;

    public static int[] Of(PlotClass plots, Rotation rotation)
    {
        var schedule = Enumerable.Repeat(NoSowing, plots.Graph.Periods).ToArray();
        foreach (var move in rotation.Moves.Where(move => move != plots.Use))
            schedule[plots.Graph.Moves[move].Start - 1] = plots.Graph.Moves[move].Crop;
        return schedule;
    }

    /// <summary>A rotation by which some plots follow a schedule, or null if their rules do not let them.</summary>
    public static Rotation? Trace(PlotClass plots, int[] schedule)
    {
        var graph = plots.Graph;
        var moves = new List<int>();
        foreach (var entry in plots.Start.Entries)
        {
            WorkClock.Spend(Effort.Step * 3);
            moves.Clear();
            var node = entry.Source;
            var covered = 0;
            while (covered < graph.Periods && ArcOf(graph, node, schedule[graph.LayerOf[node]]) is { } arc)
            {
                moves.Add(arc.Move);
                node = arc.Head;
                covered += graph.Moves[arc.Move].Duration;
            }

            if (covered >= graph.Periods && node == entry.Sink)
                return new Rotation([.. moves, plots.Use]);
        }

        var isIdle = schedule.All(crop => crop == 0);
        return isIdle && plots.Start.IdleRotations is [var idle, ..] ? new Rotation([.. idle]) : null;
    }

    private static Arc? ArcOf(CropSequenceGraph graph, int node, int crop)
    {
        for (var a = graph.FirstArc[node]; a < graph.FirstArc[node + 1] && crop != NoSowing; a++)
        {
            if (graph.Moves[graph.Arcs[a].Move].Crop == crop)
                return graph.Arcs[a];
        }

        return null;
    }
}
