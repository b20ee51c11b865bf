using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Deals out the pool's rotations again. Each step picks plots that form a forest, about half of all, and gives them their
/// best entries together, by dynamic programming from the leaves up. Two neighbours may clash at a penalty, which rises
/// while they do, so a pattern can spread over the whole field.
/// </summary>
internal sealed class ForestSearch(Problem problem, NeighbourGraph adjacency, RotationPool pool, Random random)
{
    // A clash first costs up to this share of the plots' stake. Its penalty then rises or falls by these shares in each step.
    private const double MostBoldness = 0.15;
    private const double Rise = 0.5;
    private const double Fall = 0.02;

    private readonly int[][] relations = [.. adjacency.Neighbours.Select((beside, c) => beside.Select(other => adjacency.RelationOf(other, c)).ToArray())];
    private readonly double[][] penalties = [.. adjacency.Neighbours.Select(beside => new double[beside.Length])];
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
        var (least, boldness) = (Cost(), MostBoldness * random.NextDouble());
        foreach (var c in adjacency.Plots)
        {
            for (var i = 0; i < penalties[c].Length; i++)
                penalties[c][i] = (0.01 + boldness) * Stake(c, adjacency.Neighbours[c][i]);
        }

        while (steps-- > 0 && !budget.IsSpent)
        {
            Step();
            if (Reweigh() && Cost() is var cost && cost < least - (1e-9 * Math.Abs(cost)))
            {
                least = cost;
                Array.ForEach(adjacency.Plots, c => pool.Use(entryOf[c]));
                yield return [.. adjacency.Plots.Select(c => new Column(c, pool.Rotations[c][entryOf[c]]!))];
            }
        }
    }

    private double Cost() => adjacency.Plots.Sum(c => pool.Costs[c][entryOf[c]]);

    private double Stake(int c, int other) => Math.Min(problem.Stakes[c], problem.Stakes[other]) + (1e-3 * Math.Max(problem.Stakes[c], problem.Stakes[other])) + 1e-9;

    // What each entry of a plot clashes with on its i-th neighbour.
    private ReadOnlySpan<bool> Against(int c, int i, int neighbours) => pool.Clashes[relations[c][i]].AsSpan(neighbours * RotationPool.Capacity, pool.Count);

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
                penalties[other][Array.IndexOf(adjacency.Neighbours[other], c)] = penalties[c][i] *= clashes ? 1 + (Rise * random.NextDouble()) : 1 - Fall;
            }
        }

        return isValid;
    }

    private void Step()
    {
        WorkClock.Spend(adjacency.Plots.Length * ((Effort.Step * pool.Count) + (20 * Effort.Item)));
        Array.Clear(isFree);
        foreach (var c in adjacency.Plots.Shuffle(random))
        {
            var trees = adjacency.Neighbours[c].Where(other => isFree[other]).Select(TreeOf).ToList();
            (treeOf[c], isFree[c]) = (c, trees.Distinct().Count() == trees.Count);
            trees.ForEach(tree => treeOf[tree] = isFree[c] ? c : tree);
        }

        foreach (var root in adjacency.Plots.Where(c => isFree[c] && treeOf[c] == c))
        {
            // Each plot comes after its parent, which is its so-manieth neighbour.
            List<(int Plot, int Parent)> order = [(root, -1)];
            for (var next = 0; next < order.Count; next++)
            {
                var (c, parent) = order[next];
                Value(c);
                order.AddRange(adjacency.Neighbours[c].Where((other, i) => isFree[other] && i != parent).Select(child => (child, Array.IndexOf(adjacency.Neighbours[child], c))));
            }

            for (var next = order.Count - 1; next > 0; next--)
                Answer(order[next].Plot, order[next].Parent);
            foreach (var (c, parent) in order)
                entryOf[c] = parent < 0 ? Cheapest(c) : answers[c][entryOf[adjacency.Neighbours[c][parent]]];
        }
    }

    private int TreeOf(int c)
    {
        while (treeOf[c] != c)
            c = treeOf[c] = treeOf[treeOf[c]];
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
        var (own, best) = (values[c], entryOf[c]);
        for (var entry = 0; entry < pool.Count; entry++)
            best = own[entry] < own[best] ? entry : best;
        return best;
    }

    // A plot's best answer to each entry of its parent: the cheapest that fits, or the cheapest of all at the penalty.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(int c, int parent)
    {
        var (own, cheapest, count) = (values[c], Cheapest(c), 0);
        var (clashing, above) = (own[cheapest] + penalties[c][parent], values[adjacency.Neighbours[c][parent]]);
        for (var entry = 0; entry < pool.Count; entry++)
        {
            if (own[entry] < clashing)
                (sortedValues[count], sortedEntries[count++]) = (own[entry], entry);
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
