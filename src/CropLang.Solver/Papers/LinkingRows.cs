using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Papers;

/// <summary>
/// A cluster's copies of what its outside neighbours take up, in one of Mauri's rows (26). In each period it may set as
/// many as the row's capacity, unless a guard, one of its own plots, fills the row.
/// </summary>
/// <param name="Guards">The occupants inside the cluster that weigh the whole capacity.</param>
/// <param name="FirstRows">By copy: the first of the rows (27) that tie it to its original.</param>
/// <param name="Capacity">That of the row.</param>
internal sealed record Copies(Occupant[] Guards, int[] FirstRows, int Capacity);

/// <summary>
/// The rows between clusters: the model's own, the waits that are not in the graph, and for the adjacency rows that
/// leave a cluster either those rows themselves, Mauri's (15), or the ties of the copies, his (27).
/// </summary>
internal sealed class LinkingRows
{
    private readonly Problem problem;
    private readonly OccupancyPrices occupancy;
    private readonly List<(int FirstRow, int Channel, int Weight)>[] termsOf;

    public LinkingRows(Problem problem, int[][] clusters, AdjacencyRows kind, bool usesCopies)
    {
        (this.problem, occupancy, Lower, Upper) = (problem, new OccupancyPrices(problem), [.. problem.Lower], [.. problem.Upper]);
        termsOf = [.. problem.Classes.Select(_ => new List<(int, int, int)>())];
        CopiesOf = [.. clusters.Select(_ => new List<Copies>())];
        var clusterOf = clusters.SelectMany((classes, cluster) => classes.Select(c => (c, cluster))).ToDictionary();
        foreach (var wait in problem.Model.Conflicts.Where(conflict => !conflict.IsBetweenPlots()).Select(NeighbourRow.Of))
            Add(wait.Terms, wait.Capacity);

        foreach (var (_, terms, capacity) in NeighbourRow.Of(problem.Model, kind))
        {
            var owner = clusterOf[terms[0].Occupant.Class];
            var isInside = terms.ToLookup(term => clusterOf[term.Occupant.Class] == owner);
            if (isInside[false].Any() && !usesCopies)
                Add(terms, capacity);
            else if (isInside[false].Any())
                CopiesOf[owner].Add(new Copies(Guards(isInside[true], capacity), [.. isInside[false].Select(term => Add([term], 0))], capacity));
        }
    }

    public List<double> Lower { get; }

    public List<double> Upper { get; }

    /// <summary>By cluster.</summary>
    public List<Copies>[] CopiesOf { get; }

    private int Periods => problem.Model.Periods;

    /// <summary>The nearest multiplier that a row can have: on a side that it has, and no more than it costs to miss it.</summary>
    public double Admissible(int row, double dual) =>
        !double.IsFinite(dual > 0 ? Lower[row] : Upper[row]) ? 0 : row < problem.Slopes.Length ? Math.Clamp(dual, -problem.Slopes[row], problem.Slopes[row]) : dual;

    /// <summary>What the sides add to the Lagrangian, with the rounding of the prices of periods as its error.</summary>
    public Bound Constant(double[] duals)
    {
        var sum = default(ExactSum);
        sum.Add(problem.Model.FixedCost);
        foreach (var (row, dual) in duals.Index().Where(pair => pair.Item != 0))
        {
            var leeway = row < problem.Rows.Length ? problem.Rows[row].Leeway : 0;
            sum.Add(dual * (dual > 0 ? Lower[row] - leeway : Upper[row] + leeway));
        }

        WorkClock.Spend(Effort.Item * duals.Length);
        var ofPeriods = duals.Skip(problem.Rows.Length).Sum(Math.Abs) * problem.Classes.Length;
        return Bound.Of(sum).Blurred(Tolerances.OfSum(8.0 * Periods * Periods) * ofPeriods);
    }

    /// <summary>The copies worth most in a period. Setting one is never a loss, because the ties only say that it is at least its original.</summary>
    public static IEnumerable<int> BestCopies(Copies copies, int period, double[] duals) =>
        copies.FirstRows.Select(first => first + period).OrderBy(row => duals[row]).Take(copies.Capacity);

    /// <summary>The reduced costs of a class's moves. A guard pays for the copies that it keeps from being set.</summary>
    public double[] Prices(int plotClass, double[] duals, IEnumerable<(Copies Copies, double[] Worth)> guarded)
    {
        var plots = problem.Classes[plotClass];
        double Price(double cost, int move)
        {
            var sum = default(ExactSum);
            sum.Add(cost);
            foreach (var entry in plots.Terms.Column(move))
                sum.Add(-duals[entry.Row] * entry.Value);
            return Bound.Within(sum.Value, Tolerances.OfSum(3 * Periods) * sum.Size).Safe;
        }

        double[] prices = [.. plots.Costs.Select(Price)];
        WorkClock.Spend(Effort.Item * prices.Length);
        foreach (var (first, channel, weight) in termsOf[plotClass])
        {
            var target = occupancy.Of(channel);
            for (var t = 0; t < Periods; t++)
                target[t] -= weight * duals[first + t];
        }

        foreach (var (channel, worth) in guarded.SelectMany(pair => pair.Copies.Guards.Where(guard => guard.Class == plotClass).Select(guard => (guard.Channel, pair.Worth))))
        {
            var target = occupancy.Of(channel);
            for (var t = 0; t < Periods; t++)
                target[t] += worth[t];
        }

        occupancy.Apply(plots, prices);
        return prices;
    }

    /// <summary>The terms of a cluster's solution, with the copies that are worth most at some duals. A row may come more than once.</summary>
    public List<(int Row, double Value)> TermsOf(int cluster, IReadOnlyList<Column> columns, double[] duals) =>
    [
        .. columns.SelectMany(column => column.Rotation.Moves.SelectMany(problem.Classes[column.Class].Terms.Column)).Select(entry => (entry.Row, entry.Value)),
        .. columns.SelectMany(column => termsOf[column.Class].SelectMany(term => TakenUp(column, term.Channel).Select(t => (term.FirstRow + t, (double)term.Weight)))),
        .. CopiesOf[cluster].SelectMany(copies => Enumerable.Range(0, Periods)
            .Except(copies.Guards.SelectMany(guard => TakenUp(columns.First(column => column.Class == guard.Class), guard.Channel)))
            .SelectMany(t => BestCopies(copies, t, duals)).Select(row => (row, -1.0))),
    ];

    private static Occupant[] Guards(IEnumerable<(Occupant Occupant, int Weight)> inside, int capacity) =>
        [.. inside.Where(term => term.Weight == capacity).Select(term => term.Occupant)];

    private IEnumerable<int> TakenUp(Column column, int channel)
    {
        var (plots, (offsets, lengths)) = (problem.Classes[column.Class], problem.Model.Channels[channel]);
        return column.Rotation.Moves.Where(move => move != plots.Use).Select(move => plots.Graph.Moves[move])
            .SelectMany(move => Enumerable.Range(move.Start - 1 + offsets[move.Crop], lengths[move.Crop])).Where(t => problem.Model.IsCyclic || t < Periods).Select(t => t % Periods);
    }

    private int Add((Occupant Occupant, int Weight)[] terms, int capacity)
    {
        foreach (var (occupant, weight) in terms)
            termsOf[occupant.Class].Add((Lower.Count, occupant.Channel, weight));
        Lower.AddRange(Enumerable.Repeat(double.NegativeInfinity, Periods));
        Upper.AddRange(Enumerable.Repeat((double)capacity, Periods));
        return Lower.Count - Periods;
    }
}
