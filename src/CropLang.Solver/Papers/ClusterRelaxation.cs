using CropLang.Compiler.Lowering;
using CropLang.Solver.Clusters;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>The relaxation at some duals.</summary>
/// <param name="Bound">Valid, even if a cluster was not solved to the end.</param>
/// <param name="Solutions">By cluster, or null if none was found.</param>
/// <param name="Prices">By class and move.</param>
internal sealed record ClusterSolutions(Bound Bound, ClusterSolution?[] Solutions, double[][] Prices);

/// <summary>
/// A problem in clusters, with the rows between them priced: the subproblems (18) and (30) of Mauri, and his heuristic
/// over them.
/// </summary>
internal sealed class ClusterRelaxation
{
    // One round over all clusters takes at most this share of the work, so that none uses up the time of the others.
    private const double RoundShare = 0.25;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Pricer pricer;
    private readonly Conflict[][] conflicts;
    private readonly FlatModel? flat;
    private double bestBound = double.NegativeInfinity;

    public ClusterRelaxation(Job job, int[][] clusters, bool usesCopies)
    {
        this.job = job;
        problem = job.Problem;
        pricer = job.NewPricer();
        Clusters = clusters;
        Rows = new LinkingRows(problem, Clusters, job.Options.AdjacencyRows, usesCopies);
        flat = usesCopies ? FlatModelOf(job) : null;
        conflicts = [.. Clusters.Select(classes => Subproblem.ConflictsAmong(problem, classes))];
    }

    public int[][] Clusters { get; }

    public LinkingRows Rows { get; }

    /// <summary>Those that have given the best bound.</summary>
    public double[]? BestDuals { get; private set; }

    /// <summary>How often a cluster occurs. Only plots without neighbours are ever equal.</summary>
    public int CountOf(int cluster) => problem.Classes[Clusters[cluster][0]].Count!.Value;

    /// <summary>Solves every cluster, and posts the bound.</summary>
    public ClusterSolutions Evaluate(double[] duals, Budget budget)
    {
        var bound = Rows.Constant(duals);
        var solutions = new ClusterSolution?[Clusters.Length];
        var prices = new double[problem.Classes.Length][];
        foreach (var (cluster, classes) in Clusters.Index())
        {
            foreach (var c in classes)
                prices[c] = Rows.Prices(c, duals);
            var copies = Rows.Copies[cluster];
            var (least, solution) = copies.Ties.Values.Any(tie => duals[tie] < 0)
                ? copies.Solve(job with { Budget = budget }, PlotsOf(cluster, c => prices[c]), duals, flat)
                : Solve(cluster, c => prices[c], budget);
            solutions[cluster] = solution;
            bound += CountOf(cluster) * least;
        }

        if (bound.Safe > bestBound)
            (bestBound, BestDuals) = (bound.Safe, [.. duals]);
        job.Raise(bound);
        return new ClusterSolutions(bound, solutions, prices);
    }

    /// <summary>
    /// Section 4.1: cluster by cluster, one that clashes with those before it is solved again without the plantings
    /// that do. Offers the plan if every cluster finds room, and returns the solutions that were found.
    /// </summary>
    public List<(int Cluster, ClusterSolution Solution)> MakeCompatible(ClusterSolutions relaxed, Budget budget)
    {
        var loads = new double[problem.Conflicts.RowCount];
        bool Clashes(int c, int move) => Subproblem.Clashes(problem, c, move, loads);
        bool Fits(Column column) => !column.Rotation.Moves.Any(move => Clashes(column.Class, move));
        double[] PricesWithoutClashes(int c) =>
            [.. relaxed.Prices[c].Select((price, move) => Clashes(c, move) ? double.PositiveInfinity : price)];

        var found = new List<(int Cluster, ClusterSolution Solution)>();
        var plan = new List<Column>();
        for (var cluster = 0; cluster < Clusters.Length && !budget.IsSpent; cluster++)
        {
            var solution = relaxed.Solutions[cluster];
            if (solution is null || !solution.Columns.All(Fits))
                solution = Solve(cluster, PricesWithoutClashes, budget).Solution;
            if (solution is not { Columns: var columns })
                continue;

            found.Add((cluster, solution));
            plan.AddRange(Enumerable.Repeat(columns, CountOf(cluster)).SelectMany(copy => copy));
            foreach (var row in columns.SelectMany(problem.Conflicts.RowsOf))
                loads[row]++;
        }

        job.Offer(plan);
        return found;
    }

    private static FlatModel? FlatModelOf(Job job)
    {
        try
        {
            return job.Source is { } source ? new FlatModel(source.Bound, job.Budget.Token) : null;
        }
        catch (UnfitMethodException)
        {
            return null;
        }
    }

    private Problem PlotsOf(int cluster, Func<int, double[]> pricesOf) =>
        Subproblem.Of(problem, Clusters[cluster].Select(c => (c, pricesOf(c))), conflicts[cluster]);

    // Without any copies.
    private (Bound Bound, ClusterSolution? Solution) Solve(int cluster, Func<int, double[]> pricesOf, Budget budget)
    {
        var classes = Clusters[cluster];
        if (classes is [var only])
        {
            var (value, rotation) = pricer.Price(only, (c, prices) => pricesOf(c).CopyTo(prices));
            return (Bound.Exact(value), rotation is null ? null : new([new Column(only, rotation)], []));
        }

        var forCluster = budget.Share(RoundShare / Clusters.Length);
        var board = job.Solve(PlotsOf(cluster, pricesOf), forCluster, part => ClusterSolver.Solve(part));
        var columns = board.Best?.Columns.Select(column => column with { Class = classes[column.Class] });
        return (board.Bound, columns is null ? null : new([.. columns.OrderBy(column => column.Class)], []));
    }
}
