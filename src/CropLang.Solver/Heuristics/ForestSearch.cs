using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Deals out the pool's rotations again. Each step picks plots that form a forest, about half of all, and gives them
/// their best entries together, by dynamic programming from the leaves up. Two neighbours may clash at a penalty, which
/// rises while they do, so a pattern can spread over the whole field.
/// </summary>
internal sealed class ForestSearch(Problem problem, NeighbourGraph adjacency, RotationPool pool, Random random)
{
    // A clash first costs a random share of the plots' stake. The less it is, the further a run strays from its start.
    private const double LeastPenalty = 0.01;
    private const double PenaltyRange = 0.15;

    // In each step a penalty rises by up to the one share or falls by the other: clashes end soon, and return slowly.
    private const double Rise = 0.5;
    private const double Fall = 0.02;

    // Penalties change by factors, so a clash with a plot that has nothing at stake must still cost something.
    private const double ShareOfLargerStake = 1e-3;
    private const double LeastStake = 1e-9;

    private const int NoParent = -1;

    // By class and place in its list of neighbours.
    private readonly int[][] relations = RelationsOf(adjacency);
    private readonly double[][] penalties = [.. adjacency.Neighbours.Select(beside => new double[beside.Length])];

    // By class and entry: the cost of the plot with all below it, and its best answer to that entry of its parent.
    private readonly double[][] values = [.. pool.Costs.Select(costs => new double[costs.Length])];
    private readonly int[][] answers = [.. pool.Costs.Select(costs => new int[costs.Length])];

    private readonly int[] entryOf = new int[adjacency.Neighbours.Length];
    private readonly int[] treeOf = new int[adjacency.Neighbours.Length];
    private readonly bool[] isFree = new bool[adjacency.Neighbours.Length];
    private readonly double[] sortedValues = new double[RotationPool.Capacity];
    private readonly int[] sortedEntries = new int[RotationPool.Capacity];

    /// <summary>Starts from a plan, and lists each assignment without a clash that is the cheapest so far.</summary>
    public IEnumerable<Column[]> Run(IEnumerable<Column> plan, int steps, Budget budget)
    {
        foreach (var column in plan)
            entryOf[column.Class] = pool.Add(column);
        var least = Cost();
        var share = LeastPenalty + (PenaltyRange * random.NextDouble());
        foreach (var c in adjacency.Plots)
        {
            for (var i = 0; i < penalties[c].Length; i++)
                penalties[c][i] = share * Stake(c, adjacency.Neighbours[c][i]);
        }

        for (var step = 0; step < steps && !budget.IsSpent; step++)
        {
            Step();
            if (!Reweigh())
                continue;
            var cost = Cost();
            if (cost < least - (Draft.Drift * Math.Abs(cost)))
            {
                least = cost;
                Array.ForEach(adjacency.Plots, c => pool.Use(entryOf[c]));
                yield return [.. adjacency.Plots.Select(c => new Column(c, pool.Rotations[c][entryOf[c]]!))];
            }
        }
    }

    private static int[][] RelationsOf(NeighbourGraph graph) =>
        [.. graph.Neighbours.Select((beside, c) => Array.ConvertAll(beside, other => graph.RelationOf(other, c)))];

    private double Cost() => adjacency.Plots.Sum(c => pool.Costs[c][entryOf[c]]);

    private double Stake(int c, int other)
    {
        var smaller = Math.Min(problem.Stakes[c], problem.Stakes[other]);
        var larger = Math.Max(problem.Stakes[c], problem.Stakes[other]);
        return smaller + (ShareOfLargerStake * larger) + LeastStake;
    }

    // By entry of a plot: whether it clashes with an entry of the neighbour at some place.
    private ReadOnlySpan<bool> Against(int c, int place, int entryOfNeighbour) =>
        pool.Clashes[relations[c][place]].AsSpan(entryOfNeighbour * RotationPool.Capacity, pool.Count);

    private int PlaceOf(int c, int besideOf) => Array.IndexOf(adjacency.Neighbours[besideOf], c);

    // True if nothing clashes.
    private bool Reweigh()
    {
        var isValid = true;
        foreach (var c in adjacency.Plots)
        {
            foreach (var (i, other) in adjacency.Neighbours[c].Index().Where(pair => pair.Item > c))
            {
                var clashes = Against(c, i, entryOf[other])[entryOf[c]];
                isValid &= !clashes;
                penalties[c][i] *= clashes ? 1 + (Rise * random.NextDouble()) : 1 - Fall;
                penalties[other][PlaceOf(c, besideOf: other)] = penalties[c][i];
            }
        }

        return isValid;
    }

    private void Step()
    {
        WorkClock.Spend(adjacency.Plots.Length * ((Effort.Step * pool.Count) + (20 * Effort.Item)));
        ChooseForest();
        foreach (var root in adjacency.Plots.Where(c => isFree[c] && treeOf[c] == c))
            SolveTree(root);
    }

    // A plot is freed unless it would close a cycle, and joins the trees of its free neighbours into one.
    private void ChooseForest()
    {
        Array.Clear(isFree);
        foreach (var c in adjacency.Plots.Shuffle(random))
        {
            var trees = adjacency.Neighbours[c].Where(other => isFree[other]).Select(TreeOf).ToList();
            treeOf[c] = c;
            isFree[c] = trees.Distinct().Count() == trees.Count;
            if (!isFree[c])
                continue;
            foreach (var tree in trees)
                treeOf[tree] = c;
        }
    }

    private void SolveTree(int root)
    {
        // Each plot comes after its parent, which is given by its place among the plot's neighbours.
        List<(int Plot, int Parent)> order = [(root, NoParent)];
        for (var next = 0; next < order.Count; next++)
        {
            var (c, parent) = order[next];
            Value(c);
            var children = adjacency.Neighbours[c].Where((other, i) => isFree[other] && i != parent);
            order.AddRange(children.Select(child => (child, PlaceOf(c, besideOf: child))));
        }

        for (var next = order.Count - 1; next > 0; next--)
            Answer(order[next].Plot, order[next].Parent);
        foreach (var (c, parent) in order)
            entryOf[c] = parent == NoParent ? Cheapest(c) : answers[c][entryOf[adjacency.Neighbours[c][parent]]];
    }

    private int TreeOf(int c)
    {
        while (treeOf[c] != c)
        {
            treeOf[c] = treeOf[treeOf[c]];
            c = treeOf[c];
        }

        return c;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Value(int c)
    {
        var own = values[c].AsSpan(0, pool.Count);
        pool.Costs[c].AsSpan(0, own.Length).CopyTo(own);
        for (var i = 0; i < penalties[c].Length; i++)
        {
            if (isFree[adjacency.Neighbours[c][i]])
                continue;
            var clashes = Against(c, i, entryOf[adjacency.Neighbours[c][i]]);
            var penalty = penalties[c][i];
            for (var entry = 0; entry < own.Length; entry++)
                own[entry] += (clashes[entry] ? 1 : 0) * penalty;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cheapest(int c)
    {
        var own = values[c];
        var best = entryOf[c];
        for (var entry = 0; entry < pool.Count; entry++)
            best = own[entry] < own[best] ? entry : best;
        return best;
    }

    // A plot's best answer to each entry of its parent: the cheapest that fits, or the cheapest of all at the penalty.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(int c, int parent)
    {
        var own = values[c];
        var above = values[adjacency.Neighbours[c][parent]];
        var cheapest = Cheapest(c);
        var clashing = own[cheapest] + penalties[c][parent];
        var count = 0;
        for (var entry = 0; entry < pool.Count; entry++)
        {
            if (own[entry] < clashing)
            {
                sortedValues[count] = own[entry];
                sortedEntries[count] = entry;
                count++;
            }
        }

        Array.Sort(sortedValues, sortedEntries, 0, count);
        for (var entry = 0; entry < pool.Count; entry++)
        {
            var clashes = Against(c, parent, entry);
            var first = 0;
            while (first < count && clashes[sortedEntries[first]])
                first++;
            answers[c][entry] = first < count ? sortedEntries[first] : cheapest;
            above[entry] += first < count ? sortedValues[first] : clashing;
        }
    }
}
