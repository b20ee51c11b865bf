using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>A move out of a node. <paramref name="Rests"/> says that it completes the required fallow.</summary>
internal readonly record struct Step(int Move, int Head, bool Rests);

/// <summary>
/// Every period and state that a plot can pass through on a whole rotation, before <c>include</c> is considered.
/// </summary>
internal sealed class StateSpace
{
    private readonly Interner<int[]> states = new(ArrayComparer<int>.Instance);
    private readonly Interner<(int Layer, int State)> nodes = new();
    private readonly Interner<int[]> contexts = new(ArrayComparer<int>.Instance);
    private readonly Interner<(int Crop, int Start, int Context)> moves = new();
    private readonly List<Step[]> steps = [];
    private readonly int[] layerSizes;
    private readonly BoundModel model;
    private readonly GraphBudget budget;
    private int arcCount;

    public StateSpace(
        BoundModel model,
        PlotAutomaton automaton,
        IEnumerable<int[]> starts,
        GraphBudget budget,
        CancellationToken cancellation)
    {
        (this.model, this.budget) = (model, budget);
        var calendar = model.Calendar;
        layerSizes = new int[calendar.Periods + 1];
        if (calendar.IsCyclic)
        {
            // A planting may stand across any period, but one of these layers lies between two moves of every cycle.
            var longest = Math.Min(calendar.Periods, model.Crops.Max(crop => crop.Duration));
            for (var layer = 0; layer < longest; layer++)
            {
                foreach (var seed in automaton.CyclicSeeds())
                    Node(layer, seed);
            }
        }

        StartNodes = [.. starts.Select(start => Node(0, start))];
        var errors = Explore(automaton, cancellation);
        IsLive = FindLive(errors);

        var values = contexts.Items.Select(ContextOf).ToList();
        Moves = [.. moves.Items
            .Select(move => new Move(move.Crop, move.Start, model.Crops[move.Crop].Duration, values[move.Context]))];
    }

    public int Count => nodes.Count;

    /// <summary>One for each start that was given.</summary>
    public IReadOnlyList<int> StartNodes { get; }

    public IReadOnlyList<Move> Moves { get; }

    /// <summary>Whether a node lies on some whole rotation.</summary>
    public bool[] IsLive { get; }

    public int LayerOf(int node) => nodes[node].Layer;

    public int[] StateOf(int node) => states[nodes[node].State];

    /// <summary>The moves to live nodes, in the order of their crops.</summary>
    public IEnumerable<Step> StepsFrom(int node) => steps[node].Where(step => IsLive[step.Head]);

    // Unpacks the vector of PlotAutomaton.Context.
    private MoveContext ContextOf(int[] vector) => new(
        Previous: vector[0],
        Precrop: vector[1],
        States: [.. vector.Skip(2).Take(model.States.Count)],
        Marks: [.. vector.Skip(2 + model.States.Count)]);

    private int Node(int layer, int[] state)
    {
        var count = nodes.Count;
        var node = nodes.Add((layer, states.Add(state)));
        if (node == count)
        {
            layerSizes[layer]++;
            budget.Check(layerSizes[layer], Math.Max(arcCount, count));
        }

        return node;
    }

    private Dictionary<int, ModelException> Explore(PlotAutomaton automaton, CancellationToken cancellation)
    {
        var calendar = model.Calendar;
        bool Fits(Crop crop, int period) => calendar.Horizon switch
        {
            Horizon.Closed => period + crop.Duration - 1 <= calendar.Periods,
            Horizon.Cyclic => crop.Duration <= calendar.Periods,
            _ => true,
        };
        var sowable = Enumerable.Range(1, calendar.Periods)
            .Select(period => model.Crops.Where(crop => crop.CanBeSownIn(period) && Fits(crop, period)).ToArray())
            .Append([])
            .ToArray();

        var errors = new Dictionary<int, ModelException>();
        var found = new List<Step>();
        for (var node = 0; node < nodes.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (layer, state) = (LayerOf(node), StateOf(node));
            found.Clear();
            foreach (var crop in sowable[layer])
            {
                try
                {
                    if (automaton.Next(state, crop, layer + 1) is not { } next)
                        continue;
                    var end = layer + crop.Duration;
                    end = calendar.IsCyclic ? end % calendar.Periods : Math.Min(calendar.Periods, end);
                    var context = contexts.Add(automaton.Context(state, next, crop, layer + 1));
                    var move = moves.Add((crop.Index, layer + 1, context));
                    found.Add(new Step(move, Node(end, next), automaton.HasRested(next)));
                }
                catch (ModelException error) when (calendar.IsCyclic)
                {
                    // A seed may be a state that no cycle leads to.
                    errors[node] = error;
                }
            }

            steps.Add([.. found]);
            arcCount += found.Count;
        }

        return errors;
    }

    private bool[] FindLive(Dictionary<int, ModelException> errors)
    {
        var isLive = Enumerable.Repeat(true, Count).ToArray();
        var tails = new List<int>[Count];
        for (var node = 0; node < Count; node++)
        {
            foreach (var step in steps[node])
            {
                tails[step.Head] ??= [];
                tails[step.Head].Add(node);
            }
        }

        if (model.Calendar.IsCyclic)
        {
            Strip(isLive, node => tails[node]?.Count ?? 0, node => steps[node].Select(step => step.Head));
            if (errors.FirstOrDefault(error => isLive[error.Key]).Value is { } error)
                throw error;
        }

        int WaysOnward(int node) => LayerOf(node) == model.Calendar.Periods ? 1 : steps[node].Length;
        Strip(isLive, WaysOnward, node => tails[node] ?? []);
        return isLive;
    }

    // Drops the nodes without a link on one side, then those that only they were linked to, and so on.
    private static void Strip(bool[] isLive, Func<int, int> linksOf, Func<int, IEnumerable<int>> dependants)
    {
        int[] links = [.. Enumerable.Range(0, isLive.Length).Select(linksOf)];
        var dropped = new Stack<int>(Enumerable.Range(0, isLive.Length).Where(node => links[node] == 0));
        while (dropped.Count > 0)
        {
            var node = dropped.Pop();
            isLive[node] = false;
            foreach (var dependant in dependants(node))
            {
                links[dependant]--;
                if (links[dependant] == 0)
                    dropped.Push(dependant);
            }
        }
    }
}
