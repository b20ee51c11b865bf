using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using Terms = System.Collections.Generic.List<(int Row, double Value)>;

namespace CropLang.Solver.Compact;

/// <summary>The variables and flow rows of one copy of a graph. Each unit of flow is a plot with a planting.</summary>
internal sealed class FlowNetwork
{
    private const int NoRow = -1;

    private readonly LinearProgram program;
    private readonly CropSequenceGraph graph;
    private readonly double capacity;
    private readonly LazyRows balanceRows;
    private readonly Dictionary<Entry, int> entryColumns = [];
    private readonly Dictionary<int, int> arcColumns = [];
    private readonly Dictionary<int, int> moveColumns = [];

    // In a cycle, each unit also goes round exactly once, and passes through the sink of its entry.
    private readonly int lapRow = NoRow;
    private readonly Dictionary<int, int> sinkRows = [];

    public FlowNetwork(
        LinearProgram program,
        int plotClass,
        PlotClass plots,
        Entry[] entries,
        int? capacity,
        int? countRow,
        Func<int, Terms> termsOf)
    {
        this.program = program;
        this.capacity = capacity ?? double.PositiveInfinity;
        Class = plotClass;
        graph = plots.Graph;
        balanceRows = new LazyRows(program, 0, 0);
        if (graph.IsCyclic)
        {
            lapRow = program.AddRow(0, 0);
            sinkRows = entries.ToDictionary(entry => entry.Sink, _ => program.AddRow(0, double.PositiveInfinity));
        }

        var needsLimit = entries.Length > 1 && capacity < plots.Count;
        var limitRow = needsLimit ? program.AddRow(double.NegativeInfinity, this.capacity) : NoRow;
        foreach (var entry in entries)
        {
            Terms flow =
            [
                (balanceRows.RowOf(entry.Source), 1),
                (balanceRows.RowOf(entry.Sink), -1),
                (countRow ?? NoRow, 1),
                (limitRow, 1),
                (lapRow, -1),
                (sinkRows.GetValueOrDefault(entry.Sink, NoRow), -1),
            ];
            entryColumns[entry] = AddColumn(plots.Costs[plots.Use], flow, termsOf(plots.Use));
        }

        var isOnPath = graph.ArcsOf(entries, plots.Costs);
        WorkClock.Spend(Effort.Step * isOnPath.Length);
        var arcsByMove = Enumerable.Range(0, isOnPath.Length).Where(a => isOnPath[a]).GroupBy(a => graph.Arcs[a].Move);
        foreach (var arcs in arcsByMove)
            AddMove(arcs.Key, arcs, plots.Costs[arcs.Key], termsOf(arcs.Key));
    }

    public int Class { get; }

    public IEnumerable<int> EntryColumns => entryColumns.Values;

    /// <summary>The variables that stand for a move: its arcs, and its own if it has one.</summary>
    public IEnumerable<(int Column, Move Move, bool IsArc)> MoveColumns =>
    [
        .. arcColumns.Select(pair => (pair.Value, graph.Moves[graph.Arcs[pair.Key].Move], true)),
        .. moveColumns.Select(pair => (pair.Value, graph.Moves[pair.Key], false)),
    ];

    /// <summary>Splits a whole-numbered flow into rotations.</summary>
    public IEnumerable<Rotation> Decode(double[] values)
    {
        int Units(int column) => (int)Math.Round(values[column]);
        var flow = arcColumns.ToDictionary(pair => pair.Key, pair => Units(pair.Value));
        foreach (var entry in entryColumns.SelectMany(pair => Enumerable.Repeat(pair.Key, Units(pair.Value))))
        {
            if (Walk(entry, a => flow[a] > 0) is not { } path)
                yield break;
            foreach (var a in path)
                flow[a]--;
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
            values[column]++;
            foreach (var a in path)
                values[arcColumns[a]]++;
            foreach (var move in rotation.Moves.Where(moveColumns.ContainsKey))
                values[moveColumns[move]]++;
            return true;
        }

        return false;
    }

    private void AddMove(int move, IEnumerable<int> arcs, double cost, Terms terms)
    {
        // A move with many arcs and many terms gets a variable of its own, so that the terms are written once.
        if (arcs.Count() > 1 && terms.Count > 1)
        {
            var linkRow = program.AddRow(0, 0);
            moveColumns[move] = AddColumn(cost, [(linkRow, -1)], terms);
            cost = 0;
            terms = [(linkRow, 1)];
        }

        foreach (var a in arcs)
        {
            var arc = graph.Arcs[a];
            Terms flow =
            [
                (balanceRows.RowOf(arc.Tail), -1),
                (balanceRows.RowOf(arc.Head), 1),
                (graph.Wraps(arc) ? lapRow : NoRow, 1),
                (sinkRows.GetValueOrDefault(arc.Head, NoRow), 1),
            ];
            arcColumns[a] = AddColumn(cost, flow, terms);
        }
    }

    private int AddColumn(double cost, Terms flow, Terms terms) =>
        program.AddColumn(cost, capacity, [.. flow.Where(term => term.Row != NoRow), .. terms]);

    // The arcs of one lap from an entry's source, or null if they do not lead to its sink.
    private List<int>? Walk(Entry entry, Func<int, bool> takes)
    {
        var path = new List<int>();
        var node = entry.Source;
        var periods = 0;
        while (periods < graph.Periods)
        {
            var leaving = Enumerable.Range(graph.FirstArc[node], graph.FirstArc[node + 1] - graph.FirstArc[node]);
            var next = leaving.FirstOrDefault(a => arcColumns.ContainsKey(a) && takes(a), -1);
            if (next < 0)
                return null;
            path.Add(next);
            node = graph.Arcs[next].Head;
            periods += graph.Moves[graph.Arcs[next].Move].Duration;
        }

        return node == entry.Sink ? path : null;
    }
}
