using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Places the rules, builds the graphs, and sorts the plots into classes.</summary>
internal sealed class ClassBuilder
{
    private readonly BoundModel model;
    private readonly ModelReadings readings;
    private readonly LoweringOptions options;
    private readonly CancellationToken cancellation;
    private readonly ZoneParts parts;
    private readonly KeptMoves kept;
    private readonly Dictionary<GraphStart, bool[]> movesOf = [];

    // Each plot under each cover that trees can give it.
    private readonly (Plot Plot, ulong Cover)[] variants;
    private readonly (CropSequenceGraph Graph, GraphStart Start)[] graphOf;

    public ClassBuilder(BoundModel model, ModelReadings readings, LoweringOptions options, CancellationToken cancellation)
    {
        (this.model, this.readings, this.options, this.cancellation) = (model, readings, options, cancellation);
        (parts, kept, Placement) = (new ZoneParts(model, readings.Zones), new KeptMoves(model), RulePlacement.Initial(model, options.Placement));
        Geometry = new TreeGeometry(model, parts, kept);
        variants = [.. model.Plots.SelectMany(plot => Geometry.CoversOf(plot).Select(cover => (plot, cover)))];
        graphOf = new (CropSequenceGraph, GraphStart)[variants.Length];
    }

    public TreeGeometry Geometry { get; }

    public RulePlacement Placement { get; private set; }

    /// <summary>Whether a series of any length has rules that hold plot by plot.</summary>
    public bool IsRelaxation { get; private set; }

    public IReadOnlyList<ClassDraft> Build()
    {
        while (!TryBuildGraphs())
            Placement = Placement.WithoutHeaviest(model);
        foreach (var graph in graphOf.Distinct().GroupBy(pair => pair.Graph, pair => pair.Start))
            FindMoves(graph.Key, [.. graph]);

        var sliced = new HashSet<Plot?>(model.RulesAndPreferences.OfType<Requirement>().SelectMany(rule => rule.Slices).Select(slice => slice.Plot));
        var hasSeparations = model.RulesAndPreferences.OfType<SeparateRule>().Any(rule => rule.Pairings.Any(pairing => pairing.From.Members.Count * pairing.To.Members.Count > 0));
        var hasPlotRows = Placement.InMaster.Count > 0 || model.Preferences.Any(rule => rule is IncludeRule or IncludeFallowRule);
        bool StandsAlone(Plot plot) => hasPlotRows || sliced.Contains(plot) || (hasSeparations && model.Facts[plot.Index].Neighbours.Count > 0);

        var classes = new List<ClassDraft>();
        foreach (var alike in variants.Select((variant, v) => (variant.Plot, variant.Cover, Graph: graphOf[v])).GroupBy(variant => (
            variant.Plot.IsUnlimited || StandsAlone(variant.Plot) ? variant.Plot.Index : Geometry.CellOf[variant.Plot.Index] < 0 ? -1 : -2,
            readings.AlikePlots[variant.Plot.Index], model.Facts[variant.Plot.Index].Area, variant.Graph, variant.Cover,
            Kept: kept.PatternOf(variant.Plot, variant.Plot.IsUnlimited ? null : variant.Plot.Name))))
        {
            cancellation.ThrowIfCancellationRequested();
            var (plot, cover, (graph, start)) = alike.First();
            var canMake = WithoutBarred(movesOf[start], graph, plot);
            var draft = new ClassDraft([.. alike.Select(variant => variant.Plot)], alike.Count(), graph, start, kept.Restrict(canMake, graph, alike.Key.Kept))
            {
                Cover = cover,
                Zones = parts.Spell(cover),
            };
            if (plot.IsUnlimited)
                classes.AddRange(Series(draft with { Start = start with { IdleRotations = [] } }, canMake, StandsAlone(plot)));
            else
                classes.Add(draft with { Start = start with { IdleRotations = [.. start.IdleRotations.Where(moves => moves.All(move => draft.CanMake[move]))] } });
        }

        return classes;
    }

    private List<ClassDraft> Series(ClassDraft draft, bool[] canMake, bool standsAlone)
    {
        List<ClassDraft> named = [.. kept.NamesIn(draft.Plot).Select(name => draft with { Name = name, CanMake = kept.Restrict(canMake, draft.Graph, kept.PatternOf(draft.Plot, name)) })];
        if (options.SparePlots is not { } spares)
        {
            IsRelaxation |= standsAlone;
            return [.. named, draft with { Count = null }];
        }

        // A spare that is not used does not exist, and makes no move at all.
        var spare = draft with { Start = draft.Start with { IdleRotations = [[]] } };
        return [.. named, .. standsAlone ? Enumerable.Repeat(spare, spares) : [spare with { Count = spares }]];
    }

    private bool TryBuildGraphs()
    {
        var canYield = options.Placement == PlacementPolicy.Automatic && Placement.InGraph.Count > 0;
        var budget = canYield ? GraphBudget.Preferred(model.Calendar.IsCyclic, model.Calendar.Periods) : GraphBudget.Limit;
        try
        {
            var read = parts.Of(readings.ZonesOfGraph);
            foreach (var group in Enumerable.Range(0, variants.Length).GroupBy(v => (readings.PlotsOfOneGraph[variants[v].Plot.Index], Cover: variants[v].Cover & read)))
            {
                var members = group.ToList();
                var (graph, starts) = GraphBuilder.Build(model, readings, Placement, [.. members.Select(v => variants[v].Plot)], parts.Spell(group.Key.Cover), budget, cancellation);
                for (var i = 0; i < members.Count; i++)
                    graphOf[members[i]] = (graph, starts[i]);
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
        var waits = new WaitCounters(model, Placement.InMaster.OfType<WaitRule>().Where(rule => !rule.IsSoft), plot);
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
