using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Clusters;

/// <summary>
/// All the rotations of a plot, as one lap for each way to cross the seam and each way to lie idle, the cheapest first.
/// </summary>
internal sealed class PlotLaps
{
    private readonly OpenedGraph opened;
    private readonly CropSequenceGraph graph;
    private readonly Way[] ways;
    private readonly (Lap? Lap, double Limit)[] built;

    // While a lap is built: the states of the next period, and for each place and group its number among them.
    private readonly int[] numberOf;
    private readonly List<Step> steps = [];
    private List<State> next = [];

    public PlotLaps(OpenedGraph opened, IEnumerable<Rotation> idle)
    {
        this.opened = opened;
        graph = opened.Plots.Graph;
        var priceOfUse = opened.Prices[opened.Plots.Use];
        var planted = opened.Crossings.Select(
            (crossing, i) => new Way(opened.ToFinish(crossing.Start, i) + priceOfUse, Crossing: i, Idle: null));
        var unplanted = idle.Select(rotation => new Way(rotation.Sum(opened.Prices), Crossing: -1, rotation));
        ways = [.. planted.Concat(unplanted).Where(way => double.IsFinite(way.Value)).OrderBy(way => way.Value)];
        Regrets = [.. ways.Select(way => way.Value - ways[0].Value)];
        TakesAtSeam = [.. ways.Select(way => opened.Occupancy.Takes[GroupAtSeam(way)])];
        built = new (Lap?, double)[ways.Length];
        numberOf = new int[(Finish + 1) * opened.Occupancy.Takes.Length];
    }

    /// <summary>By lap: how much dearer its cheapest rotation is than the cheapest of all.</summary>
    public double[] Regrets { get; }

    /// <summary>By lap: what it is sure to take up in the first period.</summary>
    public ulong[] TakesAtSeam { get; }

    /// <summary>The size of the most negative price of a move.</summary>
    public double LargestGain => Math.Max(0, -opened.Prices.Min());

    /// <summary>The steps of all the laps that are kept.</summary>
    public long Size { get; private set; }

    // The place of a plot that has begun its last move.
    private int Finish => 2 * graph.NodeCount;

    /// <summary>
    /// A lap with at least the rotations whose regret is within a limit. A new one is built to
    /// <paramref name="reserve"/>, to last longer.
    /// </summary>
    public Lap Within(int lap, double limit, double reserve)
    {
        if (built[lap] is ({ } known, var reach) && reach >= limit)
            return known;
        var fresh = ways[lap].Idle is { } idle ? Chain(idle) : Build(ways[lap], Regrets[lap], reserve);
        WorkClock.Spend(Effort.Item * (fresh.Steps.Length + graph.Periods));
        Size += fresh.Steps.Length - (built[lap].Lap?.Steps.Length ?? 0);
        built[lap] = (fresh, reserve);
        return fresh;
    }

    private int GroupAtSeam(Way way) => way.Idle is null ? opened.Crossings[way.Crossing].Group ?? 0 : 0;

    private Lap Chain(Rotation idle)
    {
        int StartOf(int move) => (graph.Moves[move].Start - 1 - opened.Seam + graph.Periods) % graph.Periods;
        var fallow = opened.Occupancy.GroupOf[0];
        var moves = idle.Moves.OrderBy(StartOf);
        Step[] chain = [.. moves.Select(move => StepOf(state: 0, move, regret: 0, fallow, StartOf(move)))];
        int[] counted = [.. Enumerable.Range(0, chain.Length + 1)];
        return new Lap(counted, counted, [.. chain.Select(step => step.Price)], chain, Width: 1, IsIdle: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lap Build(Way way, double regret, double limit)
    {
        var firstState = new int[graph.Periods];
        var firstStep = new List<int>();
        var mostPrice = new List<double>();
        var width = 1;
        List<State> states = [new(opened.Crossings[way.Crossing].Start, GroupAtSeam(way), regret)];
        steps.Clear();
        for (var time = 0; time < graph.Periods; time++)
        {
            firstState[time] = firstStep.Count;
            next.Clear();
            foreach (var state in states)
            {
                firstStep.Add(steps.Count);
                AddSteps(state, way.Crossing, limit, time);
                var own = CollectionsMarshal.AsSpan(steps)[firstStep[^1]..];
                var most = 0.0;
                own.Sort(static (a, b) => a.Regret.CompareTo(b.Regret));
                foreach (var step in own)
                    most = Math.Max(most, step.Price);
                mostPrice.Add(most);
            }

            width = Math.Max(width, next.Count);
            (states, next) = (next, states);
        }

        return new Lap(firstState, [.. firstStep, steps.Count], [.. mostPrice], [.. steps], width, IsIdle: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSteps(State state, int crossing, double limit, int time)
    {
        if (TimeOf(state.Place) > time)
        {
            Add(state, state.Place, state.Group, Step.NoMove, regret: 0, time);
            return;
        }

        Leave(state, state.Place, crossing, limit, time);
        var source = opened.JumpFrom(state.Place);
        if (source >= 0)
            Leave(state, source, crossing, limit, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(State state, int place, int crossing, double limit, int time)
    {
        var node = place % graph.NodeCount;
        var half = place - node;
        var before = opened.ToFinish(state.Place, crossing);
        foreach (var arc in graph.Arcs.AsSpan(graph.FirstArc[node]..graph.FirstArc[node + 1]))
        {
            var isLast = opened.IsLast(arc);
            var onward = double.PositiveInfinity;
            if (!isLast)
                onward = opened.ToFinish(half + arc.Head, crossing);
            else if (half > 0 && opened.Closes(arc, opened.Crossings[crossing]))
                onward = 0;
            var regret = opened.Prices[arc.Move] + onward - before;
            if (state.Regret + regret <= limit)
                Add(state, isLast ? Finish : half + arc.Head, opened.GroupOf(arc), arc.Move, regret, time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(State from, int place, int group, int move, double regret, int time)
    {
        // What stood on a plot no longer matters once the plot is free.
        var target = new State(place, TimeOf(place) == time + 1 ? 0 : group, from.Regret + regret);
        ref var number = ref numberOf[(place * opened.Occupancy.Takes.Length) + target.Group];
        if (number >= next.Count || next[number].Place != place || next[number].Group != target.Group)
        {
            number = next.Count;
            next.Add(target);
        }
        else if (target.Regret < next[number].Regret)
        {
            next[number] = target;
        }

        steps.Add(StepOf(number, move, regret, group, time));
    }

    private Step StepOf(int state, int move, double regret, int group, int time)
    {
        var price = opened.Occupancy.Prices[group][(time + opened.Seam) % graph.Periods];
        return new Step(state, move, regret, price, opened.Occupancy.Takes[group]);
    }

    private int TimeOf(int place)
    {
        if (place == Finish)
            return graph.Periods;
        return opened.TimeOf[place < graph.NodeCount ? place : place - graph.NodeCount];
    }

    /// <summary>A crossing or else an idle rotation, with the least that it costs.</summary>
    private readonly record struct Way(double Value, int Crossing, Rotation? Idle);

    /// <summary>The place at which the running move ends, its group, and the least regret of getting here.</summary>
    private readonly record struct State(int Place, int Group, double Regret);
}
