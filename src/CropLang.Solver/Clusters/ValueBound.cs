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
    private const int LargestCluster = 5;
    private const int MostSets = 10_000;

    // What clusters have not shown with this much work, branching shows sooner.
    private const double MostWork = 6;

    private readonly Job job;
    private readonly NeighbourGraph adjacency;
    private readonly PlotValues values;
    private readonly ValueProgram program;
    private readonly List<(int[] Plots, Shape Shape)> clusters = [];
    private readonly Dictionary<int, List<Shape>> shapes = [];
    private int[][] largest;
    private Solution? learnt;

    public ValueBound(Job job)
    {
        (this.job, adjacency) = (job, new NeighbourGraph(job.Problem));
        values = new PlotValues(job, adjacency, job.Board.Multipliers ?? Multipliers.Zero(job.Problem));
        program = new ValueProgram(values.Scales);
        largest = [.. adjacency.Plots.Select(c => new[] { c })];
    }

    public static void Run(Job job)
    {
        using var values = new ValueBound(job);
        values.Run(job.Budget.Within(MostWork));
    }

    /// <summary>Takes in larger and larger clusters, for as long as all the smaller ones solve in time.</summary>
    public void Run(Budget budget)
    {
        for (var size = 2; size <= LargestCluster && double.IsFinite(values.Floor.Value) && !budget.IsSpent; size++)
        {
            Grow(budget);
            if (!Tighten(budget, patience: budget.Left / 2) || largest.Length > MostSets)
                return;
        }
    }

    public void Dispose() => program.Dispose();

    private static double Dot(double[] weights, IEnumerable<double> values) => weights.Zip(values, (weight, value) => weight * value).Sum();

    // Beyond three plots, a cluster with a loose end seldom says more than its parts.
    private bool IsWorthSolving(int[] set) =>
        (set.Length <= 3 || set.All(c => adjacency.Neighbours[c].Count(set.Contains) > 1)) && !Shape.HasTwins(adjacency, values.Kinds, set);

    private void Grow(Budget budget)
    {
        largest = [.. adjacency.Grow(largest).TakeWhile(_ => !budget.IsSpent)];
        foreach (var set in largest.Where(IsWorthSolving).TakeWhile(_ => !budget.IsSpent))
        {
            WorkClock.Spend(Effort.Item * 100);
            var fingerprint = Shape.Fingerprint(adjacency, values.Kinds, set);
            var alike = shapes.TryGetValue(fingerprint, out var known) ? known : shapes[fingerprint] = [];
            var cluster = alike.Select(shape => (Plots: shape.Align(set)!, shape)).FirstOrDefault(pair => pair.Plots is not null);
            if (cluster.Plots is null)
                alike.Add((cluster = (set, new Shape(adjacency, values.Kinds, set))).shape);
            clusters.Add(cluster);
        }

        learnt = null;
    }

    // Adds cuts until none is violated, but for the shapes that do not solve within so much work. False if there are such.
    private bool Tighten(Budget budget, double patience)
    {
        var tolerance = 1e-7 * (Math.Abs(values.Floor.Value) + values.Scales.Max());
        for (var hasSolved = true; hasSolved && !budget.IsSpent;)
        {
            LearnFromBest();
            var queue = new PriorityQueue<(int[] Plots, Shape Shape), double>(clusters.Select(cluster => (cluster, double.NegativeInfinity)));
            for (hasSolved = false; !budget.IsSpent && queue.TryDequeue(out var cluster, out _);)
            {
                // Distances in the queue are stale. A cluster is solved if its fresh one is still near the top.
                var (plots, shape) = cluster;
                double[] excesses = [.. plots.Select(c => program.Excesses[c])];
                if (shape.IsTooHard || shape.HasPointUnder(excesses))
                    continue;
                var (weights, distance) = ValueProgram.Separate(excesses, [.. plots.Select(c => values.Scales[c])], shape.Points, budget);
                if (distance <= tolerance)
                    continue;
                if (!queue.TryPeek(out _, out var next) || distance >= -0.7 * next)
                {
                    shape.IsTooHard = !Solve(shape, weights, excesses, budget.Within(patience));
                    program.Meet(clusters, budget);
                    job.Raise(values.Floor + program.Bound);
                    hasSolved = true;
                }

                queue.Enqueue(cluster, -distance);
            }
        }

        return !budget.IsSpent && clusters.All(cluster => !cluster.Shape.IsTooHard);
    }

    private void LearnFromBest()
    {
        if (job.Board.Best is not { } best || ReferenceEquals(best, learnt))
            return;
        var rotations = (learnt = best).Columns.DistinctBy(column => column.Class).ToDictionary(column => column.Class, column => column.Rotation);
        foreach (var (plots, shape) in clusters)
            shape.Add(values.PointOf(plots, [.. plots.Select(c => rotations[c])]));
    }

    // True if it has cut off the excesses, or found a point that leaves these weights no use.
    private bool Solve(Shape shape, double[] weights, double[] excesses, Budget budget)
    {
        var plots = shape.Plots;
        var cluster = Subproblem.Of(
            job.Problem, plots.Select((c, i) => (c, values.Costs[c].Select(cost => double.IsFinite(cost) ? weights[i] * cost : cost).ToArray())), Subproblem.ConflictsAmong(job.Problem, plots));
        var (atLeast, here) = (Dot(weights, plots.Select(c => values.Least[c])), Dot(weights, excesses));
        var board = job.Solve(cluster, budget, part =>
        {
            if (shape.Points.MinBy(point => Dot(weights, point.Excesses)) is { } known)
                part.Offer([.. known.Rotations.Select((rotation, i) => new Column(i, rotation))]);
            ClusterSolver.Solve(part, atLeast + here + 1e-9);
        });

        if (board.IsInfeasible)
        {
            job.Raise(Bound.Infeasible);
            return true;
        }

        var least = (board.Bound + Bound.Exact(-atLeast)).Safe;
        if (least > 0)
            shape.Add(new ValueCut(weights, least));
        var isNew = board.Best is { } best && shape.Add(values.PointOf(plots, [.. best.Columns.OrderBy(column => column.Class).Select(column => column.Rotation)]));
        if (isNew)
            job.Board.Pool.Add(board.Best!.Columns.Select(column => column with { Class = plots[column.Class] }));
        return (board.IsOptimal && least > here + 2e-6) || (isNew && (board.IsOptimal || board.BestCost <= atLeast + here + 1e-9));
    }
}
