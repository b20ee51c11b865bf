using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// Builds the graph of plots on which the same moves are allowed. It merges the state space, multiplies it by one flag
/// for each thing that a rotation must include, and keeps what lies between a source without flags and a sink with all.
/// </summary>
internal sealed class GraphBuilder
{
    private readonly BoundModel model;
    private readonly PlotAutomaton automaton;
    private readonly StateSpace space;
    private readonly int[] representative;
    private readonly IReadOnlyList<IncludeRule> includes;
    private readonly Interner<(int Core, int Flags)> nodes = new();
    private readonly List<Arc> arcs = [];
    private readonly int[] flagsOfCrop;
    private readonly int plantedFlag;
    private int restedFlag;

    private GraphBuilder(
        BoundModel model,
        PlotAutomaton automaton,
        StateSpace space,
        IReadOnlyList<IncludeRule> includes,
        CancellationToken cancellation)
    {
        (this.model, this.automaton, this.space, this.includes) = (model, automaton, space, includes);
        bool EndsFallow(int node) => IsCyclic && automaton.HasRested(space.StateOf(node));
        representative = NodeMerger.Representatives(space, IsCyclic, EndsFallow, cancellation);

        // Paths have a planting, so that each uses its plot. An include without fallow already sees to that.
        plantedFlag = includes.All(rule => rule.Crops.HasFallow) ? 1 << includes.Count : 0;
        restedFlag = automaton.RequiredFallow > 0 ? 2 << includes.Count : 0;
        int IncludeFlags(Crop crop) => includes.Select((rule, i) => rule.Crops.Contains(crop) ? 1 << i : 0).Sum();
        flagsOfCrop = [.. model.Crops.Select(crop => IncludeFlags(crop) | (crop.IsFallow ? 0 : plantedFlag))];
    }

    private bool IsCyclic => model.Calendar.IsCyclic;

    private int AllFlags => ((1 << includes.Count) - 1) | plantedFlag | restedFlag;

    private IEnumerable<int> CoreNodes =>
        Enumerable.Range(0, space.Count).Where(node => space.IsLive[node] && representative[node] == node);

    /// <summary>
    /// The graph, and how each of the plots enters it. Plots that start alike share one <see cref="GraphStart"/>.
    /// </summary>
    public static (CropSequenceGraph Graph, GraphStart[] Starts) Build(
        BoundModel model,
        ModelReadings readings,
        RulePlacement placement,
        IReadOnlyList<Plot> plots,
        bool[][] zones,
        GraphBudget budget,
        CancellationToken cancellation)
    {
        var automaton = new PlotAutomaton(model, readings, placement, plots[0], zones);
        var starts = model.Calendar.IsCyclic ? [] : plots.Select(plot => automaton.Start(model.Facts[plot.Index]));
        var space = new StateSpace(model, automaton, starts, budget, cancellation);
        var includes = placement.InGraph.OfType<IncludeRule>().ToList();
        var builder = new GraphBuilder(model, automaton, space, includes, cancellation);
        return builder.Build(plots.Count, budget, cancellation);
    }

    private (CropSequenceGraph, GraphStart[]) Build(int plotCount, GraphBudget budget, CancellationToken cancellation)
    {
        // Plots whose histories have the same future are one start.
        var origins = new Interner<int>();
        int OriginOf(int start) => origins.Add(space.IsLive[start] ? representative[start] : -1);
        int[][] IdleFrom(int origin) => origin >= 0 && IdleRotation(origin) is { } moves ? [moves] : [];
        int[] originOf = IsCyclic ? new int[plotCount] : [.. space.StartNodes.Select(OriginOf)];
        int[][][] idle = IsCyclic ? [CyclicIdleRotations()] : [.. origins.Items.Select(IdleFrom)];
        int[][] sources = IsCyclic ? [Cuts()] : [.. origins.Items.Select(node => node >= 0 ? new[] { node } : [])];

        foreach (var source in sources.SelectMany(cores => cores))
            nodes.Add((source, 0));
        MultiplyByFlags(budget, cancellation);

        var end = IsCyclic
            ? -1
            : CoreNodes.Where(node => space.LayerOf(node) == model.Calendar.Periods).DefaultIfEmpty(-1).First();
        Entry[] EntriesFrom(int[] cores) => [.. cores
            .Select(core => new Entry(nodes.Find((core, 0)), nodes.Find((IsCyclic ? core : end, AllFlags))))
            .Where(entry => entry.Sink >= 0)];
        GraphStart[] untrimmed = [.. sources.Zip(idle, (cores, rest) => new GraphStart(EntriesFrom(cores), rest))];

        int LayerOf(int node) => space.LayerOf(nodes[node].Core);
        int[] order = [.. Enumerable.Range(0, nodes.Count)
            .OrderBy(LayerOf)
            .ThenBy(node => nodes[node].Flags)
            .ThenBy(node => space.StateOf(nodes[node].Core), LexicalOrder.Instance)];
        var (graph, starts) =
            GraphTrimmer.Trim(model.Calendar, order, LayerOf, arcs, space.Moves, untrimmed, Describer());
        return (graph, [.. originOf.Select(origin => starts[origin])]);
    }

    private int FlagsOf(Step step) => flagsOfCrop[space.Moves[step.Move].Crop] | (step.Rests ? restedFlag : 0);

    private void MultiplyByFlags(GraphBudget budget, CancellationToken cancellation)
    {
        for (var node = 0; node < nodes.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (core, flags) = nodes[node];
            foreach (var step in space.StepsFrom(core))
                arcs.Add(new Arc(node, nodes.Add((representative[step.Head], flags | FlagsOf(step))), step.Move));
            budget.Check(0, arcs.Count / 2);
        }
    }

    // Nodes such that every valid cycle passes through one: pricing solves a path problem for each.
    private int[] Cuts()
    {
        var periods = model.Calendar.Periods;
        var longestIn = new Dictionary<int, int>();
        foreach (var step in CoreNodes.SelectMany(space.StepsFrom))
        {
            var head = representative[step.Head];
            longestIn.TryGetValue(head, out var longest);
            longestIn[head] = Math.Max(longest, space.Moves[step.Move].Duration);
        }

        // Either the first node at or after some layer, where that layer has the fewest ...
        var crossings = new int[periods];
        foreach (var pair in longestIn)
        {
            for (var back = 0; back < pair.Value; back++)
                crossings[(space.LayerOf(pair.Key) - back + periods) % periods]++;
        }

        var narrowest = Array.IndexOf(crossings, crossings.Min());

        // ... or the ends of the required fallow, which spares its flag and so half the graph.
        int[] rested = [.. CoreNodes.Where(node => automaton.HasRested(space.StateOf(node)))];
        if (restedFlag == 0 || rested.Length > 2 * crossings[narrowest])
        {
            return [.. longestIn
                .Where(pair => (space.LayerOf(pair.Key) - narrowest + periods) % periods < pair.Value)
                .Select(pair => pair.Key)];
        }

        restedFlag = 0;
        return rested;
    }

    private int[][] CyclicIdleRotations() => [.. Enumerable.Range(0, space.Count)
        .Where(node => space.IsLive[node] && space.LayerOf(node) == 0 && PlotAutomaton.IsUnplanted(space.StateOf(node)))
        .Select(IdleRotation)
        .OfType<int[]>()
        .Distinct(ArrayComparer<int>.Instance)];

    private int[]? IdleRotation(int start)
    {
        var (moves, node, flags) = (new int[model.Calendar.Periods], start, plantedFlag);
        for (var period = 0; period < moves.Length; period++)
        {
            if (space.StepsFrom(node).Take(1).ToList() is not [var step] || !space.Moves[step.Move].IsFallow)
                return null;
            (moves[period], node, flags) = (step.Move, step.Head, flags | FlagsOf(step));
        }

        return flags == AllFlags && (!IsCyclic || node == start) ? moves : null;
    }

    // Holds on to the states alone, and not to the whole state space.
    private Func<int, string> Describer()
    {
        var labels = nodes.Items
            .Select(node => (State: space.StateOf(node.Core), Lacks: AllFlags & ~node.Flags))
            .ToArray();
        var describer = automaton;
        (int Flag, string Name)[] needs =
        [
            .. includes.Select((rule, i) => (1 << i, rule.Location.Text.Substring("include".Length).Trim())),
            (plantedFlag, "a planting"),
            (restedFlag, "its fallow"),
        ];
        return node =>
        {
            var (state, lacks) = labels[node];
            var unmet = needs.Where(need => (lacks & need.Flag) != 0).Select(need => "needs " + need.Name);
            return string.Join(", ", describer.Describe(state).Concat(unmet));
        };
    }
}
