using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>The variables and flow rows of one copy of a graph. Each unit of flow is a plot with a planting.</summary>
internal sealed class FlowNetwork
{
    private readonly CropSequenceGraph graph;
    private readonly int? capacity;
    private readonly Dictionary<Entry, int> entryColumns = [];
    private readonly Dictionary<int, int> arcColumns = [];
    private readonly Dictionary<int, int> moveColumns = [];

    public FlowNetwork(LinearProgram program, int plotClass, PlotClass plots, Entry[] entries, int? capacity, int? countRow, Func<int, List<(int Row, double Value)>> termsOf)
    {
        (Class, graph, this.capacity) = (plotClass, plots.Graph, capacity);
        var upper = capacity ?? double.PositiveInfinity;
        var nodeRows = new Dictionary<int, int>();
        int Balance(int node) => nodeRows.TryGetValue(node, out var row) ? row : nodeRows[node] = program.AddRow(0, 0);

        // In a cycle, each unit also goes round exactly once, and passes through the sink of its entry.
        var laps = graph.IsCyclic ? program.AddRow(0, 0) : -1;
        var sinkRows = entries.Where(_ => graph.IsCyclic).ToDictionary(entry => entry.Sink, _ => program.AddRow(0, double.PositiveInfinity));
        var limit = entries.Length > 1 && capacity < plots.Count ? program.AddRow(double.NegativeInfinity, upper) : -1;
        foreach (var entry in entries)
        {
            List<(int Row, double)> terms = [(Balance(entry.Source), 1), (Balance(entry.Sink), -1), (countRow ?? -1, 1), (limit, 1), (laps, -1), (sinkRows.GetValueOrDefault(entry.Sink, -1), -1)];
            entryColumns[entry] = program.AddColumn(plots.Costs[plots.Use], upper, [.. terms.Where(term => term.Row >= 0), .. termsOf(plots.Use)]);
        }

        var isOnPath = graph.ArcsOf(entries);
        foreach (var arcs in Enumerable.Range(0, isOnPath.Length).Where(a => isOnPath[a]).GroupBy(a => graph.Arcs[a].Move).Where(arcs => double.IsFinite(plots.Costs[arcs.Key])))
        {
            // A move with many arcs and many terms gets a variable of its own, so that the terms are written once.
            var (cost, terms) = (plots.Costs[arcs.Key], termsOf(arcs.Key));
            if (arcs.Count() > 1 && terms.Count > 1)
            {
                var link = program.AddRow(0, 0);
                moveColumns[arcs.Key] = program.AddColumn(cost, upper, [(link, -1), .. terms]);
                (cost, terms) = (0, [(link, 1)]);
            }

            foreach (var a in arcs)
            {
                var arc = graph.Arcs[a];
                List<(int Row, double)> flow = [(Balance(arc.Tail), -1), (Balance(arc.Head), 1), (graph.Wraps(arc) ? laps : -1, 1), (sinkRows.GetValueOrDefault(arc.Head, -1), 1)];
                arcColumns[a] = program.AddColumn(cost, upper, [.. flow.Where(term => term.Row >= 0), .. terms]);
            }
        }
    }

    public int Class { get; }

    public IEnumerable<int> EntryColumns => entryColumns.Values;

    /// <summary>The variables that stand for a move: its arcs, and its own if it has one.</summary>
    public IEnumerable<(int Column, Move Move, bool IsArc)> MoveColumns =>
        arcColumns.Select(pair => (pair.Value, graph.Moves[graph.Arcs[pair.Key].Move], true)).Concat(moveColumns.Select(pair => (pair.Value, graph.Moves[pair.Key], false)));

    /// <summary>Splits a whole-numbered flow into rotations.</summary>
    public IEnumerable<Rotation> Decode(double[] values)
    {
        var flow = arcColumns.ToDictionary(pair => pair.Key, pair => (int)Math.Round(values[pair.Value]));
        foreach (var entry in entryColumns.SelectMany(pair => Enumerable.Repeat(pair.Key, (int)Math.Round(values[pair.Value]))))
        {
            if (Walk(entry, a => flow[a] > 0) is not { } path)
                yield break;
            path.ForEach(a => flow[a]--);
            yield return new Rotation([.. path.Select(a => graph.Arcs[a].Move), graph.Moves.Length]);
        }
    }

    /// <summary>Adds a unit of flow along a rotation, if there is room and one of the entries has it.</summary>
    public bool TryAdd(Rotation rotation, double[] values)
    {
        if (entryColumns.Values.Sum(column => values[column]) >= capacity)
            return false;
        foreach (var (entry, column) in entryColumns)
        {
            if (Walk(entry, a => rotation.Has(graph.Arcs[a].Move)) is not { } path)
                continue;
            foreach (var variable in path.Select(a => arcColumns[a]).Concat(rotation.Moves.Where(moveColumns.ContainsKey).Select(move => moveColumns[move])).Append(column))
                values[variable]++;
            return true;
        }

        return false;
    }

    // The arcs of one lap from an entry's source, or null if they do not lead to its sink.
    private List<int>? Walk(Entry entry, Func<int, bool> takes)
    {
        var (path, node) = (new List<int>(), entry.Source);
        for (var covered = 0; covered < graph.Periods; covered += graph.Moves[graph.Arcs[path[^1]].Move].Duration)
        {
            var next = Enumerable.Range(graph.FirstArc[node], graph.FirstArc[node + 1] - graph.FirstArc[node]).FirstOrDefault(a => arcColumns.ContainsKey(a) && takes(a), -1);
            if (next < 0)
                return null;
            path.Add(next);
            node = graph.Arcs[next].Head;
        }

        return node == entry.Sink ? path : null;
    }
}
