using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Papers;

/// <summary>A solution of one cluster.</summary>
/// <param name="Columns">One for each of its classes.</param>
/// <param name="Copies">The ties of the copies that it sets.</param>
internal sealed record ClusterSolution(Column[] Columns, int[] Copies);

/// <summary>
/// The rows between clusters: the model's own, the waits that are not in the graph, and for the adjacency rows that
/// leave a cluster either those rows themselves, Mauri's (15), or the ties of the copies, his (27).
/// </summary>
internal sealed class LinkingRows
{
    private readonly Problem problem;
    private readonly OccupancyPrices occupancy;
    private readonly List<(int FirstRow, int Channel, int Weight)>[] termsOf;
    private readonly ILookup<Planting, int> tiesOf;

    // The rows that come before any of adjacency. Then for each of those that leave a cluster, the ties of its copies.
    private readonly int commonRows;
    private readonly List<(int Tie, int Weight)[]> tiesInRow = [];

    public LinkingRows(Problem problem, int[][] clusters, AdjacencyRows kind, bool usesCopies)
    {
        this.problem = problem;
        occupancy = new OccupancyPrices(problem);
        Lower = [.. problem.Lower];
        Upper = [.. problem.Upper];
        termsOf = [.. problem.Classes.Select(_ => new List<(int, int, int)>())];
        Copies = [.. clusters.Select(classes => new PlantingCopies(problem, classes))];
        var clusterOf = clusters.SelectMany((classes, cluster) => classes.Select(c => (c, cluster))).ToDictionary();
        foreach (var wait in problem.Model.Conflicts.Where(conflict => !conflict.IsBetweenPlots()))
            Add(NeighbourRow.Of(wait).Terms, 1);

        commonRows = Count;
        foreach (var row in NeighbourRow.Of(problem.Model, kind))
        {
            var owner = clusterOf[row.Terms[0].Occupant.Class];
            if (row.Terms.All(term => clusterOf[term.Occupant.Class] == owner))
                continue;
            if (usesCopies)
                AddCopies(Copies[owner], row);
            else
                Add(row.Terms, row.Capacity);
        }

        tiesOf = Copies.SelectMany(copies => copies.Ties).ToLookup(tie => tie.Key, tie => tie.Value);
    }

    /// <summary>By cluster.</summary>
    public PlantingCopies[] Copies { get; }

    public int Count => Lower.Count;

    public List<double> Lower { get; }

    public List<double> Upper { get; }

    private int Periods => problem.Model.Periods;

    /// <summary>The nearest multiplier that prices a side which the row has, at no more than a miss costs.</summary>
    public double Admissible(int row, double dual)
    {
        if (!double.IsFinite(dual > 0 ? Lower[row] : Upper[row]))
            return 0;
        return row < problem.Slopes.Length ? Math.Clamp(dual, -problem.Slopes[row], problem.Slopes[row]) : dual;
    }

    /// <summary>What the sides add to the Lagrangian, with the rounding of the periods' prices as its error.</summary>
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

    /// <summary>
    /// Duals for the ties, from those of the same clusters without copies: a planting pays for the periods that it takes
    /// up. The bound is then at least as tight as it was there.
    /// </summary>
    public double[] Lift(double[] withoutCopies)
    {
        double[] duals = [.. withoutCopies[..commonRows], .. new double[Count - commonRows]];
        foreach (var (row, ties) in tiesInRow.Index())
        {
            foreach (var (tie, weight) in ties)
                duals[tie] += weight * withoutCopies[commonRows + row];
        }

        return duals;
    }

    /// <summary>The reduced costs of a class's moves.</summary>
    public double[] Prices(int plotClass, double[] duals)
    {
        var plots = problem.Classes[plotClass];
        double Price(double cost, int move)
        {
            var sum = default(ExactSum);
            sum.Add(cost);
            foreach (var entry in plots.Terms.Column(move))
                sum.Add(-duals[entry.Row] * entry.Value);
            foreach (var tie in TiesOf(plotClass, move))
                sum.Add(-duals[tie]);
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

        occupancy.Apply(plots, prices);
        return prices;
    }

    /// <summary>The terms of a cluster's solution. A row may come more than once.</summary>
    public List<(int Row, double Value)> TermsOf(ClusterSolution solution)
    {
        var terms = solution.Columns.SelectMany(problem.TermsOf).ToList();
        foreach (var column in solution.Columns)
        {
            foreach (var (first, channel, weight) in termsOf[column.Class])
                terms.AddRange(TakenUp(column, channel).Select(period => (first + period, (double)weight)));
        }

        terms.AddRange(solution.Columns.SelectMany(TiesOf).Select(tie => (tie, 1.0)));
        terms.AddRange(solution.Copies.Select(tie => (tie, -1.0)));
        return terms;
    }

    /// <summary>The ties of a cluster's copies of the plantings of a plan.</summary>
    public int[] CopiesOf(int cluster, IEnumerable<Column> plan) =>
        [.. plan.SelectMany(TiesOf).Intersect(Copies[cluster].Ties.Values)];

    private IEnumerable<int> TiesOf(Column column) =>
        column.Rotation.Moves.SelectMany(move => TiesOf(column.Class, move));

    private IEnumerable<int> TiesOf(int plotClass, int move) => move == problem.Classes[plotClass].Use
        ? []
        : tiesOf[PlantingCopies.PlantingOf(plotClass, problem.Classes[plotClass].Graph.Moves[move])];

    private void AddCopies(PlantingCopies copies, NeighbourRow row)
    {
        int NewTie(Planting planting)
        {
            Lower.Add(double.NegativeInfinity);
            Upper.Add(0);
            return Count - 1;
        }

        foreach (var inPeriod in copies.Add(row, NewTie))
            tiesInRow.Add([.. inPeriod.Select(term => (copies.Ties[term.Planting], term.Weight))]);
    }

    // Periods, from 0.
    private IEnumerable<int> TakenUp(Column column, int channel)
    {
        var plots = problem.Classes[column.Class];
        var (offsets, lengths) = problem.Model.Channels[channel];
        return column.Rotation.Moves
            .Where(move => move != plots.Use)
            .Select(move => plots.Graph.Moves[move])
            .SelectMany(move => Enumerable.Range(move.Start - 1 + offsets[move.Crop], lengths[move.Crop]))
            .Where(period => problem.Model.IsCyclic || period < Periods)
            .Select(period => period % Periods);
    }

    // Adds a row for each period, and gives the first.
    private int Add((Occupant Occupant, int Weight)[] terms, int capacity)
    {
        var first = Count;
        foreach (var (occupant, weight) in terms)
            termsOf[occupant.Class].Add((first, occupant.Channel, weight));
        Lower.AddRange(Enumerable.Repeat(double.NegativeInfinity, Periods));
        Upper.AddRange(Enumerable.Repeat((double)capacity, Periods));
        return first;
    }
}
