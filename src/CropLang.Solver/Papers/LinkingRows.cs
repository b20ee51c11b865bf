using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Papers;

/// <summary>
/// A cluster's copies of what its outside neighbours take up, in one of Mauri's rows (26). In each period it may set
/// as many as the row's capacity, unless a guard, one of its own plots, fills the row.
/// </summary>
/// <param name="Guards">The occupants inside the cluster that weigh the whole capacity.</param>
/// <param name="FirstRows">By copy: the first of the rows (27) that tie it to its original.</param>
/// <param name="Capacity">That of the row.</param>
internal sealed record Copies(Occupant[] Guards, int[] FirstRows, int Capacity)
{
    /// <summary>
    /// The rows of the copies worth most in a period. Setting one is never a loss, because the ties only say that it
    /// is at least its original.
    /// </summary>
    public IEnumerable<int> BestRows(int period, double[] duals) =>
        FirstRows.Select(first => first + period).OrderBy(row => duals[row]).Take(Capacity);
}

/// <summary>The guards of some copies, and by period what the best of those copies are worth.</summary>
internal sealed record PricedCopies(Occupant[] Guards, double[] Worth);

/// <summary>
/// The rows between clusters: the model's own, the waits that are not in the graph, and for the adjacency rows that
/// leave a cluster either those rows themselves, Mauri's (15), or the ties of the copies, his (27).
/// </summary>
internal sealed class LinkingRows
{
    private readonly Problem problem;
    private readonly OccupancyPrices occupancy;
    private readonly List<(int FirstRow, int Channel, int Weight)>[] termsOf;
    private readonly List<Copies>[] copiesOf;

    public LinkingRows(Problem problem, int[][] clusters, AdjacencyRows kind, bool usesCopies)
    {
        this.problem = problem;
        occupancy = new OccupancyPrices(problem);
        Lower = [.. problem.Lower];
        Upper = [.. problem.Upper];
        termsOf = [.. problem.Classes.Select(_ => new List<(int, int, int)>())];
        copiesOf = [.. clusters.Select(_ => new List<Copies>())];
        var clusterOf = clusters.SelectMany((classes, cluster) => classes.Select(c => (c, cluster))).ToDictionary();
        foreach (var wait in problem.Model.Conflicts.Where(conflict => !conflict.IsBetweenPlots()))
            Add(NeighbourRow.Of(wait).Terms, 1);

        foreach (var (_, terms, capacity) in NeighbourRow.Of(problem.Model, kind))
        {
            var owner = clusterOf[terms[0].Occupant.Class];
            var inside = terms.Where(term => clusterOf[term.Occupant.Class] == owner);
            var outside = terms.Where(term => clusterOf[term.Occupant.Class] != owner);
            if (!outside.Any())
                continue;
            if (usesCopies)
            {
                Occupant[] guards = [.. inside.Where(term => term.Weight == capacity).Select(term => term.Occupant)];
                int[] ties = [.. outside.Select(term => Add([term], 0))];
                copiesOf[owner].Add(new Copies(guards, ties, capacity));
            }
            else
            {
                Add(terms, capacity);
            }
        }
    }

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

    public List<PricedCopies> PriceCopies(int cluster, double[] duals) => copiesOf[cluster].ConvertAll(copies =>
    {
        double Worth(int period) => -copies.BestRows(period, duals).Sum(row => duals[row]);
        return new PricedCopies(copies.Guards, [.. Enumerable.Range(0, Periods).Select(Worth)]);
    });

    /// <summary>The reduced costs of a class's moves. A guard pays for the copies that it blocks.</summary>
    public double[] Prices(int plotClass, double[] duals, List<PricedCopies> copies)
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

        foreach (var (guards, worth) in copies)
        {
            foreach (var guard in guards.Where(guard => guard.Class == plotClass))
            {
                var target = occupancy.Of(guard.Channel);
                for (var t = 0; t < Periods; t++)
                    target[t] += worth[t];
            }
        }

        occupancy.Apply(plots, prices);
        return prices;
    }

    /// <summary>
    /// The terms of a cluster's solution, with the copies that are worth most at some duals. A row may come more than
    /// once.
    /// </summary>
    public List<(int Row, double Value)> TermsOf(int cluster, IReadOnlyList<Column> columns, double[] duals)
    {
        var terms = columns.SelectMany(problem.TermsOf).ToList();
        foreach (var column in columns)
        {
            foreach (var (first, channel, weight) in termsOf[column.Class])
                terms.AddRange(TakenUp(column, channel).Select(period => (first + period, (double)weight)));
        }

        IEnumerable<int> FilledBy(Occupant guard) =>
            TakenUp(columns.First(column => column.Class == guard.Class), guard.Channel);
        foreach (var copies in copiesOf[cluster])
        {
            foreach (var period in Enumerable.Range(0, Periods).Except(copies.Guards.SelectMany(FilledBy)))
                terms.AddRange(copies.BestRows(period, duals).Select(row => (row, -1.0)));
        }

        return terms;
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
