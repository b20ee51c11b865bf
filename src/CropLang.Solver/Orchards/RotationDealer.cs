using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Deals the rotations of a class out to its cells, which generalises Algorithm 1 of Maqrot et al. Cells that reach
/// the same node of the graph may swap their futures at no cost. There, each crop goes to cells that follow each
/// other, and where it can to cells that had another crop a year before.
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
        var arcsFrom = used.CountBy(rotation => rotation)
            .SelectMany(same => Enumerable.Repeat(Arcs(same.Key), same.Value))
            .SelectMany(arcs => arcs)
            .ToLookup(arc => arc.Tail);
        var cells = used.Select((_, place) => new Cell(place, graph.Periods)).ToList();
        if (cells.Count > 0)
            Walk(cells, arcsFrom);
        var idle = byCrops.Where(rotation => !rotation.Has(plots.Use));
        return cells.Select(cell => new Rotation([.. cell.Moves, plots.Use])).Concat(idle);
    }

    // Nodes are numbered layer by layer, so the lowest has all its cells.
    private void Walk(List<Cell> cells, ILookup<int, Arc> arcsFrom)
    {
        var waiting = new SortedDictionary<int, List<Cell>> { [plots.Start.Entries[0].Source] = cells };
        while (waiting.Count > 0)
        {
            var (node, here) = waiting.First();
            waiting.Remove(node);
            Arc[] arcs = [.. arcsFrom[node].OrderBy(arc => graph.Moves[arc.Move].Crop)];
            foreach (var (cell, arc) in Assign(here.OrderBy(cell => cell.Place), arcs))
            {
                cell.Moves.Add(arc.Move);
                Fill(cell.Crops, graph.Moves[arc.Move]);
                ValueAt(waiting, arc.Head).Add(cell);
            }
        }
    }

    private int[] Crops(Rotation rotation)
    {
        var crops = new int[graph.Periods];
        foreach (var move in rotation.Moves.Where(move => move != plots.Use))
            Fill(crops, graph.Moves[move]);
        return crops;
    }

    private void Fill(int[] crops, Move move)
    {
        foreach (var period in graph.PeriodsOf(move))
            crops[period - 1] = move.Crop;
    }

    private List<Arc> Arcs(Rotation rotation)
    {
        var arcs = new List<Arc>();
        var (source, sink) = plots.Start.Entries[0];
        for (var node = source; node != sink; node = arcs[^1].Head)
            arcs.Add(graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]].First(arc => rotation.Has(arc.Move)));
        return arcs;
    }

    // In order, and then whole runs of cells swap their arcs for as long as that leaves fewer repeats.
    private IEnumerable<(Cell Cell, Arc Arc)> Assign(IEnumerable<Cell> cells, Arc[] arcs)
    {
        // Cells have the same past if they would repeat as often on each kind of arc.
        Arc[] kinds = [.. arcs.Distinct()];
        var repeats = new Interner<int[]>(ArrayComparer<int>.Instance);
        var groups = new Dictionary<(int Past, int Kind), Queue<Cell>>();
        foreach (var (cell, arc) in cells.Zip(arcs))
        {
            var past = repeats.Add([.. kinds.Select(kind => Repeats(cell, graph.Moves[kind.Move]))]);
            ValueAt(groups, (past, Array.IndexOf(kinds, arc))).Enqueue(cell);
        }

        var hasSwapped = true;
        while (hasSwapped)
            hasSwapped = Swap(groups, repeats);
        return groups.SelectMany(group => group.Value.Select(cell => (cell, kinds[group.Key.Kind])));
    }

    private static bool Swap(Dictionary<(int Past, int Kind), Queue<Cell>> groups, Interner<int[]> repeats)
    {
        var hasSwapped = false;
        var keys = groups.Keys.ToList();
        foreach (var one in keys.Where(key => repeats[key.Past][key.Kind] > 0))
        {
            foreach (var other in keys)
            {
                var before = repeats[one.Past][one.Kind] + repeats[other.Past][other.Kind];
                var after = repeats[one.Past][other.Kind] + repeats[other.Past][one.Kind];
                while (after < before && groups[one].Count > 0 && groups[other].Count > 0)
                {
                    ValueAt(groups, (one.Past, other.Kind)).Enqueue(groups[one].Dequeue());
                    ValueAt(groups, (other.Past, one.Kind)).Enqueue(groups[other].Dequeue());
                    hasSwapped = true;
                }
            }
        }

        return hasSwapped;
    }

    // The periods in which a move would give the cell its crop of a year before.
    private int Repeats(Cell cell, Move move)
    {
        bool IsRepeat(int period) => period > yearLength && cell.Crops[period - yearLength - 1] == move.Crop;
        return move.IsFallow ? 0 : graph.PeriodsOf(move).Count(IsRepeat);
    }

    private static TValue ValueAt<TKey, TValue>(IDictionary<TKey, TValue> dictionary, TKey key)
        where TValue : new()
    {
        if (!dictionary.ContainsKey(key))
            dictionary.Add(key, new TValue());
        return dictionary[key];
    }

    private sealed class Cell(int place, int periods)
    {
        public int Place { get; } = place;

        public List<int> Moves { get; } = [];

        /// <summary>By period, from 0, as far as it is dealt.</summary>
        public int[] Crops { get; } = new int[periods];
    }
}
