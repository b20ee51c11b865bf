using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Places the rules, builds the graphs, and sorts the plots into classes.</summary>
internal sealed class ClassBuilder(BoundModel model, ModelReadings readings, LoweringOptions options, CancellationToken cancellation)
{
    private readonly (CropSequenceGraph Graph, GraphStart Start)[] graphOf = new (CropSequenceGraph, GraphStart)[model.Plots.Count];
    private readonly Dictionary<GraphStart, bool[]> movesOf = [];

    public RulePlacement Placement { get; private set; } = RulePlacement.Initial(model, options.Placement);

    /// <summary>Whether a series of any length has rules that hold plot by plot.</summary>
    public bool IsRelaxation { get; private set; }

    public IReadOnlyList<ClassDraft> Build()
    {
        while (!TryBuildGraphs())
            Placement = Placement.WithoutHeaviest(model);
        foreach (var graph in graphOf.Distinct().GroupBy(pair => pair.Graph, pair => pair.Start))
            FindMoves(graph.Key, [.. graph]);

        var sliced = new HashSet<Plot?>(model.Rules.OfType<Requirement>().SelectMany(rule => rule.Slices).Select(slice => slice.Plot));
        var hasSeparations = model.Rules.OfType<SeparateRule>().Any();
        bool StandsAlone(Plot plot) => Placement.InMaster.Count > 0 || sliced.Contains(plot) || (hasSeparations && model.Facts[plot.Index].Neighbours.Count > 0);

        var classes = new List<ClassDraft>();
        foreach (var plots in model.Plots.GroupBy(plot =>
            (plot.IsUnlimited || StandsAlone(plot) ? plot.Index : -1, readings.AlikePlots[plot.Index], model.Facts[plot.Index].Area, graphOf[plot.Index])))
        {
            var plot = plots.First();
            var (graph, start) = graphOf[plot.Index];
            var draft = new ClassDraft([.. plots], plots.Count(), graph, start, WithoutBarred(movesOf[start], graph, plot));
            if (!plot.IsUnlimited)
            {
                classes.Add(draft with { Start = start with { IdleRotations = [.. start.IdleRotations.Where(moves => moves.All(move => draft.CanMake[move]))] } });
            }
            else if (options.SparePlots is { } spares)
            {
                // A spare that is not used does not exist, and makes no move at all.
                var spare = draft with { Start = start with { IdleRotations = [[]] } };
                classes.AddRange(StandsAlone(plot) ? Enumerable.Repeat(spare, spares) : [spare with { Count = spares }]);
            }
            else
            {
                classes.Add(draft with { Count = null, Start = start with { IdleRotations = [] } });
                IsRelaxation |= StandsAlone(plot);
            }
        }

        return classes;
    }

    private bool TryBuildGraphs()
    {
        var canYield = options.Placement == PlacementPolicy.Automatic && Placement.InGraph.Count > 0;
        var budget = canYield ? GraphBudget.Preferred(model.Calendar.IsCyclic, model.Calendar.Periods) : GraphBudget.Limit;
        try
        {
            foreach (var plots in model.Plots.GroupBy(plot => readings.PlotsOfOneGraph[plot.Index]).Select(group => group.ToList()))
            {
                var (graph, starts) = GraphBuilder.Build(model, readings, Placement, plots, budget, cancellation);
                for (var i = 0; i < plots.Count; i++)
                    graphOf[plots[i].Index] = (graph, starts[i]);
            }

            return true;
        }
        catch (GraphTooLargeException) when (canYield)
        {
            return false;
        }
        catch (GraphTooLargeException)
        {
            var widest = model.States.OrderByDescending(state => state.High - state.Low).FirstOrDefault()?.Location ?? model.Calendar.Location;
            throw new ModelException(SizeErrors.TooLarge(
                widest, $"arcs in a plot's graph, or {budget.NodesInLayer / 1000} thousand states in one period", budget.Arcs, "narrow the ranges of the states, or take longer periods"));
        }
    }

    // Which moves lie on the rotations of each start.
    private void FindMoves(CropSequenceGraph graph, IReadOnlyList<GraphStart> starts)
    {
        foreach (var start in starts)
        {
            var canMake = movesOf[start] = new bool[graph.Moves.Length];
            foreach (var move in start.IdleRotations.SelectMany(rotation => rotation))
                canMake[move] = true;
        }

        var entries = starts.SelectMany(start => start.Entries.Select(entry => (Entry: entry, CanMake: movesOf[start]))).ToList();
        for (var first = 0; first < entries.Count; first += 64)
        {
            var batch = entries.GetRange(first, Math.Min(64, entries.Count - first));
            var (through, byMove) = (graph.EntriesThrough([.. batch.Select(pair => pair.Entry)]), new ulong[graph.Moves.Length]);
            for (var a = 0; a < through.Length; a++)
                byMove[graph.Arcs[a].Move] |= through[a];
            for (var i = 0; i < batch.Count; i++)
            {
                for (var move = 0; move < byMove.Length; move++)
                    batch[i].CanMake[move] |= ((byMove[move] >> i) & 1) != 0;
            }
        }
    }

    // The master's rows see neither the history nor a planting's own next turn, so the moves that those bar go here.
    private bool[] WithoutBarred(bool[] canMake, CropSequenceGraph graph, Plot plot)
    {
        var waits = new WaitCounters(model, Placement.InMaster.OfType<WaitRule>(), plot);
        if (waits.Count == 0)
            return canMake;

        var fromHistory = waits.After(model.Facts[plot.Index].History, graph.Periods);
        int[] fromItself = [.. model.Crops.Select(crop =>
        {
            var counters = new int[waits.Count];
            waits.Advance(counters, 0, crop.Index, crop.Duration, graph.Periods);
            return waits.CounterOf(crop.Index) is >= 0 and var own ? counters[own] : 0;
        })];
        bool IsBarred(Move move) => waits.CounterOf(move.Crop) is >= 0 and var counter
            && (graph.IsCyclic ? move.Duration + fromItself[move.Crop] > graph.Periods : move.Start <= fromHistory[counter]);
        return [.. canMake.Select((can, move) => can && !IsBarred(graph.Moves[move]))];
    }
}
