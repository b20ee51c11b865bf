using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Deals the rotations of a class out to its cells, which generalises Algorithm 1 of Maqrot et al. Cells that reach the
/// same node of the graph may swap their futures at no cost. There, each crop goes to cells that follow each other,
/// and where it can to cells that had another crop a year before.
/// </summary>
internal sealed class RotationDealer(PlotClass plots, int yearLength)
{
    private readonly CropSequenceGraph graph = plots.Graph;

    /// <summary>The rotations in the order of the cells.</summary>
    public IEnumerable<Rotation> Deal(IReadOnlyList<Rotation> rotations)
    {
        var byCrops = rotations.OrderBy(Crops, LexicalOrder.Instance).ToList();
        if (graph.IsCyclic || rotations.Count == 1)
            return byCrops;

        var used = byCrops.FindAll(rotation => rotation.Has(plots.Use));
        var arcsFrom = used.CountBy(rotation => rotation).SelectMany(same => Enumerable.Repeat(Arcs(same.Key), same.Value)).SelectMany(arcs => arcs).ToLookup(arc => arc.Tail);
        var cells = used.Select((_, place) => new Cell(place, graph.Periods)).ToList();
        var waiting = new SortedDictionary<int, List<Cell>>();
        if (cells.Count > 0)
            waiting[plots.Start.Entries[0].Source] = cells;

        // Nodes are numbered layer by layer.
        while (waiting.Count > 0 && waiting.First() is var (node, here) && waiting.Remove(node))
        {
            foreach (var (cell, arc) in Assign([.. here.OrderBy(cell => cell.Place)], [.. arcsFrom[node].OrderBy(arc => graph.Moves[arc.Move].Crop)]))
            {
                cell.Moves.Add(arc.Move);
                foreach (var period in graph.PeriodsOf(graph.Moves[arc.Move]))
                    cell.Crops[period - 1] = graph.Moves[arc.Move].Crop;
                (waiting.TryGetValue(arc.Head, out var there) ? there : waiting[arc.Head] = []).Add(cell);
            }
        }

        return cells.Select(cell => new Rotation([.. cell.Moves, plots.Use])).Concat(byCrops.Where(rotation => !rotation.Has(plots.Use)));
    }

    private int[] Crops(Rotation rotation)
    {
        var crops = new int[graph.Periods];
        foreach (var move in rotation.Moves.Where(move => move != plots.Use).Select(move => graph.Moves[move]))
        {
            foreach (var period in graph.PeriodsOf(move))
                crops[period - 1] = move.Crop;
        }

        return crops;
    }

    private List<Arc> Arcs(Rotation rotation)
    {
        var arcs = new List<Arc>();
        for (var node = plots.Start.Entries[0].Source; node != plots.Start.Entries[0].Sink; node = arcs[^1].Head)
            arcs.Add(graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]].First(arc => rotation.Has(arc.Move)));
        return arcs;
    }

    // In order, and then whole runs of cells swap their arcs for as long as that leaves fewer repeats.
    private IEnumerable<(Cell Cell, Arc Arc)> Assign(List<Cell> cells, Arc[] arcs)
    {
        Arc[] kinds = [.. arcs.Distinct()];
        var repeats = new Interner<int[]>(ArrayComparer<int>.Instance);
        var groups = new Dictionary<(int Past, int Kind), Queue<Cell>>();
        Queue<Cell> Group(int past, int kind) => groups.TryGetValue((past, kind), out var group) ? group : groups[(past, kind)] = [];
        foreach (var (cell, arc) in cells.Zip(arcs))
            Group(repeats.Add([.. kinds.Select(kind => Repeats(cell, graph.Moves[kind.Move]))]), Array.IndexOf(kinds, arc)).Enqueue(cell);

        for (var changed = true; changed;)
        {
            changed = false;
            var keys = groups.Keys.ToList();
            foreach (var (one, other) in keys.Where(one => repeats[one.Past][one.Kind] > 0).SelectMany(one => keys.Select(other => (one, other))))
            {
                var saving = repeats[one.Past][one.Kind] + repeats[other.Past][other.Kind] - repeats[one.Past][other.Kind] - repeats[other.Past][one.Kind];
                for (; saving > 0 && groups[one].Count > 0 && groups[other].Count > 0; changed = true)
                {
                    Group(one.Past, other.Kind).Enqueue(groups[one].Dequeue());
                    Group(other.Past, one.Kind).Enqueue(groups[other].Dequeue());
                }
            }
        }

        return groups.SelectMany(group => group.Value.Select(cell => (cell, kinds[group.Key.Kind])));
    }

    private int Repeats(Cell cell, Move move) => move.IsFallow ? 0 : graph.PeriodsOf(move).Count(period => period > yearLength && cell.Crops[period - yearLength - 1] == move.Crop);

    private sealed class Cell(int place, int periods)
    {
        public int Place { get; } = place;

        public List<int> Moves { get; } = [];

        /// <summary>By period, from 0, as far as it is dealt.</summary>
        public int[] Crops { get; } = new int[periods];
    }
}
