using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// A bound from overlapping clusters: pairs, then triangles, then odd cycles and every other small shape. Neighbours
/// cannot all have their best rotations, so solving a cluster at some weights proves a cut on its plots' excesses. A
/// linear program over the excesses gives the bound, and shows which cluster to solve next, and at which weights.
/// </summary>
internal sealed class ValueBound : IDisposable
{
    // Enough for the pairs of a grid.
    private const double FirstWork = 4;

    // Larger clusters say more, but both their number and the work for each grow steeply.
    private const int LargestCluster = 5;
    private const int MostSets = 10_000;

    // Beyond so many plots, a cluster with a loose end seldom says more than its parts.
    private const int LargestWithLooseEnd = 3;

    // One shape may take this share of the work that is left, so that a hard one leaves some for the others.
    private const double PatienceShare = 0.5;

    // A cluster that could raise the bound by less than this share of its size is not worth solving.
    private const double LeastGain = 1e-7;

    // Distances in the queue are stale. A cluster is solved if its fresh one is at least this share of the next:
    // a higher share picks better, and measures more often.
    private const double NearTop = 0.7;

    // What clusters have not shown with this much work, branching shows sooner.
    private const double MostWork = 6;

    private readonly Job job;
    private readonly NeighbourGraph adjacency;
    private readonly PlotValues values;
    private readonly ValueProgram program;
    private readonly List<Cluster> clusters = [];
    private readonly Dictionary<int, List<Shape>> shapes = [];
    private int[][] largest;
    private Solution? learnt;

    public ValueBound(Job job)
    {
        this.job = job;
        adjacency = new NeighbourGraph(job.Problem);
        values = new PlotValues(job, adjacency, job.Board.Multipliers ?? Multipliers.Zero(job.Problem));
        program = new ValueProgram(values.Scales);
        largest = [.. adjacency.Plots.Select(c => new[] { c })];
    }

    /// <summary>
    /// Until the pairs are solved its bound lies under the root's. It is owed that work where neighbours are all that
    /// binds; it prices the rows and the waits outside the graph, and so cannot see what those add.
    /// </summary>
    public static double ReserveFor(Problem problem) =>
        problem.Rows.Length == 0 || !problem.Conflicts.HasWaits ? FirstWork : 0;

    public static void Run(Job job)
    {
        using var bound = new ValueBound(job);
        bound.Run(job.Budget.Within(MostWork));
    }

    /// <summary>Takes in larger and larger clusters, for as long as all the smaller ones solve in time.</summary>
    public void Run(Budget budget)
    {
        for (var size = 2; size <= LargestCluster && double.IsFinite(values.Floor.Value) && !budget.IsSpent; size++)
        {
            Grow(budget);
            if (!Tighten(budget, patience: PatienceShare * budget.Left) || largest.Length > MostSets)
                return;
        }
    }

    public void Dispose() => program.Dispose();

    private static double Dot(double[] weights, IEnumerable<double> numbers) =>
        weights.Zip(numbers, (weight, number) => weight * number).Sum();

    private bool HasLooseEnd(int[] set) => set.Any(c => adjacency.Neighbours[c].Count(set.Contains) <= 1);

    private bool IsWorthSolving(int[] set) =>
        (set.Length <= LargestWithLooseEnd || !HasLooseEnd(set)) && !Shape.HasTwins(adjacency, values.Kinds, set);

    private void Grow(Budget budget)
    {
        largest = [.. adjacency.Grow(largest).TakeWhile(_ => !budget.IsSpent)];
        foreach (var set in largest.Where(IsWorthSolving).TakeWhile(_ => !budget.IsSpent))
            clusters.Add(ClusterOf(set));
        learnt = null;
    }

    private Cluster ClusterOf(int[] set)
    {
        WorkClock.Spend(Effort.Item * 100);
        var fingerprint = Shape.Fingerprint(adjacency, values.Kinds, set);
        shapes.TryAdd(fingerprint, []);
        foreach (var known in shapes[fingerprint])
        {
            if (known.Align(set) is { } aligned)
                return new Cluster(aligned, known);
        }

        var shape = new Shape(adjacency, values.Kinds, set);
        shapes[fingerprint].Add(shape);
        return new Cluster(set, shape);
    }

    // Adds cuts until none is violated, but for the shapes that do not solve within so much work. False if any are so.
    private bool Tighten(Budget budget, double patience)
    {
        var hasSolved = true;
        while (hasSolved && !budget.IsSpent)
        {
            LearnFromBest();
            hasSolved = SolveViolated(budget, patience);
        }

        return !budget.IsSpent && clusters.All(cluster => !cluster.Shape.IsTooHard);
    }

    // Takes the clusters whose excesses lie furthest under their points first. False if it has solved none.
    private bool SolveViolated(Budget budget, double patience)
    {
        var leastDistance = LeastGain * (Math.Abs(values.Floor.Value) + values.Scales.Max());
        var queue = new PriorityQueue<Cluster, double>(clusters.Select(cluster => (cluster, double.NegativeInfinity)));
        var hasSolved = false;
        while (!budget.IsSpent && queue.TryDequeue(out var cluster, out _))
        {
            var (plots, shape) = cluster;
            double[] excesses = [.. plots.Select(c => program.Excesses[c])];
            if (shape.IsTooHard || shape.HasPointUnder(excesses))
                continue;
            double[] scales = [.. plots.Select(c => values.Scales[c])];
            var (weights, distance) = ValueProgram.Separate(excesses, scales, shape.Points, budget);
            if (distance <= leastDistance)
                continue;
            if (!queue.TryPeek(out _, out var next) || distance >= NearTop * -next)
            {
                shape.IsTooHard = !Solve(shape, weights, excesses, budget.Within(patience));
                program.Meet(clusters, budget);
                job.Raise(values.Floor + program.Bound);
                hasSolved = true;
            }

            queue.Enqueue(cluster, -distance);
        }

        return hasSolved;
    }

    private void LearnFromBest()
    {
        if (job.Board.Best is not { } best || ReferenceEquals(best, learnt))
            return;
        learnt = best;
        var columnOf = best.Columns.DistinctBy(column => column.Class).ToDictionary(column => column.Class);
        foreach (var (plots, shape) in clusters)
            shape.Add(values.PointOf(plots, [.. plots.Select(c => columnOf[c].Rotation)]));
    }

    private Problem Weighted(int[] plots, double[] weights)
    {
        double[] CostsOf(int c, double weight) =>
            [.. values.Costs[c].Select(cost => double.IsFinite(cost) ? weight * cost : cost)];
        var weighted = plots.Select((c, i) => (c, CostsOf(c, weights[i])));
        return Subproblem.Of(job.Problem, weighted, Subproblem.ConflictsAmong(job.Problem, plots));
    }

    // True if it has cut off the excesses, or found a point that leaves these weights no use.
    private bool Solve(Shape shape, double[] weights, double[] excesses, Budget budget)
    {
        var costApart = Dot(weights, shape.Plots.Select(c => values.Least[c]));
        var excess = Dot(weights, excesses);
        var enough = costApart + excess + Shape.Noise;
        var board = job.Solve(Weighted(shape.Plots, weights), budget, part =>
        {
            if (shape.Points.MinBy(point => Dot(weights, point.Excesses)) is { } known)
                part.Offer([.. known.Rotations.Select((rotation, i) => new Column(i, rotation))]);
            ClusterSolver.Solve(part, enough);
        });

        if (board.IsInfeasible)
        {
            job.Raise(Bound.Infeasible);
            return true;
        }

        var leastExcess = (board.Bound + Bound.Exact(-costApart)).Safe;
        if (leastExcess > 0)
            shape.Add(new ValueCut(weights, leastExcess));
        var isNew = board.Best is { } best && AddPoint(shape, best);
        var isCutOff = board.IsOptimal && leastExcess > excess + (2 * ValueProgram.LeastViolation);
        return isCutOff || (isNew && (board.IsOptimal || board.BestCost <= enough));
    }

    // True if the shape had no point as good. Then the heuristics get its rotations too.
    private bool AddPoint(Shape shape, Solution solution)
    {
        var rotations = solution.Columns.OrderBy(column => column.Class).Select(column => column.Rotation);
        if (!shape.Add(values.PointOf(shape.Plots, [.. rotations])))
            return false;
        job.Board.Pool.Add(solution.Columns.Select(column => column with { Class = shape.Plots[column.Class] }));
        return true;
    }
}
