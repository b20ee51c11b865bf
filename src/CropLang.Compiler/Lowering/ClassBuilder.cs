using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Places the rules, builds the graphs, and sorts the plots into classes.</summary>
internal sealed class ClassBuilder
{
    // In the key of a class, in place of the index of a plot that stands alone.
    private const int AnyPlotOffGrid = -1;
    private const int AnyGridCell = -2;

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

    public ClassBuilder(
        BoundModel model, ModelReadings readings, LoweringOptions options, CancellationToken cancellation)
    {
        (this.model, this.readings, this.options, this.cancellation) = (model, readings, options, cancellation);
        parts = new ZoneParts(model, readings.Zones);
        kept = new KeptMoves(model);
        Placement = RulePlacement.Initial(model, options.Placement);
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

        var sliced = new HashSet<Plot?>(model.RulesAndPreferences
            .OfType<Requirement>()
            .SelectMany(rule => rule.Slices)
            .Select(slice => slice.Plot));
        var hasSeparations = model.RulesAndPreferences
            .OfType<SeparateRule>()
            .Any(rule => rule.Pairings.Any(ConflictBuilder.PairsCrops));
        var hasPlotRows = Placement.InMaster.Count > 0
            || model.Preferences.Any(rule => rule is IncludeRule or IncludeFallowRule);
        bool StandsAlone(Plot plot) =>
            hasPlotRows || sliced.Contains(plot) || (hasSeparations && model.Facts[plot.Index].Neighbours.Count > 0);
        int Identity(Plot plot)
        {
            if (plot.IsUnlimited || StandsAlone(plot))
                return plot.Index;
            return Geometry.CellOf[plot.Index] < 0 ? AnyPlotOffGrid : AnyGridCell;
        }

        var groups = variants
            .Select((variant, v) => (variant.Plot, variant.Cover, Graph: graphOf[v]))
            .GroupBy(variant => (
                Identity(variant.Plot),
                readings.AlikePlots[variant.Plot.Index],
                model.Facts[variant.Plot.Index].Area,
                variant.Graph,
                variant.Cover,
                Kept: kept.PatternOf(variant.Plot, variant.Plot.IsUnlimited ? null : variant.Plot.Name)));
        var classes = new List<ClassDraft>();
        foreach (var alike in groups)
        {
            cancellation.ThrowIfCancellationRequested();
            var (plot, cover, (graph, start)) = alike.First();
            var canMake = WithoutBarred(movesOf[start], graph, plot);
            var allowed = kept.Restrict(canMake, graph, alike.Key.Kept);
            bool IsAllowed(int[] rotation) => rotation.All(move => allowed[move]);
            int[][] idle = plot.IsUnlimited ? [] : [.. start.IdleRotations.Where(IsAllowed)];
            var plots = alike.Select(variant => variant.Plot).ToList();
            var draft = new ClassDraft(plots, plots.Count, graph, start with { IdleRotations = idle }, allowed)
            {
                Cover = cover,
                Zones = parts.Spell(cover),
            };
            if (plot.IsUnlimited)
                classes.AddRange(Series(draft, canMake, StandsAlone(plot)));
            else
                classes.Add(draft);
        }

        return classes;
    }

    private List<ClassDraft> Series(ClassDraft draft, bool[] canMake, bool standsAlone)
    {
        List<ClassDraft> named = [.. kept.NamesIn(draft.Plot).Select(name => draft with
        {
            Name = name,
            CanMake = kept.Restrict(canMake, draft.Graph, kept.PatternOf(draft.Plot, name)),
        })];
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
        var calendar = model.Calendar;
        var budget = canYield ? GraphBudget.Preferred(calendar.IsCyclic, calendar.Periods) : GraphBudget.Limit;
        try
        {
            var read = parts.Of(readings.ZonesOfGraph);
            var groups = Enumerable.Range(0, variants.Length)
                .GroupBy(v => (readings.PlotsOfOneGraph[variants[v].Plot.Index], Cover: variants[v].Cover & read));
            foreach (var group in groups)
            {
                var members = group.ToList();
                var plots = members.ConvertAll(v => variants[v].Plot);
                var zones = parts.Spell(group.Key.Cover);
                var (graph, starts) =
                    GraphBuilder.Build(model, readings, Placement, plots, zones, budget, cancellation);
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
            var widest = model.States.OrderByDescending(state => state.High - state.Low).FirstOrDefault();
            throw new ModelException(SizeErrors.TooLarge(
                widest?.Location ?? calendar.Location,
                $"arcs in a plot's graph, or {budget.NodesInLayer / 1000} thousand states in one period",
                budget.Arcs,
                "narrow the ranges of the states, or take longer periods"));
        }
    }

    // Which moves lie on the rotations of each start.
    private void FindMoves(CropSequenceGraph graph, IReadOnlyList<GraphStart> starts)
    {
        foreach (var start in starts)
        {
            var canMake = new bool[graph.Moves.Length];
            movesOf[start] = canMake;
            foreach (var move in start.IdleRotations.SelectMany(rotation => rotation))
                canMake[move] = true;
        }

        var entries = starts
            .SelectMany(start => start.Entries.Select(entry => (Entry: entry, CanMake: movesOf[start])))
            .ToList();
        for (var first = 0; first < entries.Count; first += CropSequenceGraph.EntriesAtOnce)
        {
            var batch = entries.GetRange(first, Math.Min(CropSequenceGraph.EntriesAtOnce, entries.Count - first));
            var through = graph.EntriesThrough([.. batch.Select(pair => pair.Entry)]);
            var byMove = new ulong[graph.Moves.Length];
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
        bool IsBarred(Move move) => waits.CounterOf(move.Crop) is >= 0 and var counter && (graph.IsCyclic
            ? move.Duration + fromItself[move.Crop] > graph.Periods
            : move.Start <= fromHistory[counter]);
        return [.. canMake.Select((can, move) => can && !IsBarred(graph.Moves[move]))];
    }
}
