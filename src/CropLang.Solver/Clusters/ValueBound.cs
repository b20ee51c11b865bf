using CropLang.Solver.Core;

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

    private readonly Job job;
    private readonly Action<Column> onRotation;
    private readonly Layout layout;
    private readonly PlotValues values;
    private readonly ValueProgram program;
    private readonly List<(int[] Plots, Shape Shape)> clusters = [];
    private readonly Dictionary<int, List<Shape>> shapes = [];
    private int[][] largest;
    private Solution? learnt;

    /// <summary><paramref name="onRotation"/> hears of the rotations of every new joint solution.</summary>
    public ValueBound(Job job, Action<Column> onRotation)
    {
        (this.job, this.onRotation, layout) = (job, onRotation, new Layout(job.Problem));
        values = new PlotValues(job, layout, job.Board.Multipliers ?? Multipliers.Zero(job.Problem));
        program = new ValueProgram(values.Scales);
        largest = [.. layout.Plots.Select(c => new[] { c })];
    }

    /// <summary>Takes in larger and larger clusters, for as long as all the smaller ones solve in time.</summary>
    public void Run(Deadline deadline)
    {
        for (var size = 2; size <= LargestCluster && double.IsFinite(values.Floor) && !deadline.HasPassed; size++)
        {
            Grow(deadline);
            if (!Tighten(deadline, patience: deadline.SecondsLeft / 2) || largest.Length > MostSets)
                return;
        }
    }

    public void Dispose() => program.Dispose();

    private static double Dot(double[] weights, IEnumerable<double> values) => weights.Zip(values, (weight, value) => weight * value).Sum();

    // Beyond three plots, a cluster with a loose end seldom says more than its parts.
    private bool IsWorthSolving(int[] set) =>
        (set.Length <= 3 || set.All(c => layout.Neighbours[c].Count(set.Contains) > 1)) && !Shape.HasTwins(layout, values.Kinds, set);

    private void Grow(Deadline deadline)
    {
        largest = [.. layout.Grow(largest).TakeWhile(_ => !deadline.HasPassed)];
        foreach (var set in largest.Where(IsWorthSolving).TakeWhile(_ => !deadline.HasPassed))
        {
            var fingerprint = Shape.Fingerprint(layout, values.Kinds, set);
            var alike = shapes.TryGetValue(fingerprint, out var known) ? known : shapes[fingerprint] = [];
            var cluster = alike.Select(shape => (Plots: shape.Align(set)!, shape)).FirstOrDefault(pair => pair.Plots is not null);
            if (cluster.Plots is null)
                alike.Add((cluster = (set, new Shape(layout, values.Kinds, set))).shape);
            clusters.Add(cluster);
        }

        learnt = null;
    }

    // Adds cuts until none is violated, but for the shapes that do not solve within so many seconds. False if there are such.
    private bool Tighten(Deadline deadline, double patience)
    {
        var tolerance = 1e-7 * (Math.Abs(values.Floor) + values.Scales.Max());
        for (var hasSolved = true; hasSolved && !deadline.HasPassed;)
        {
            LearnFromBest();
            var queue = new PriorityQueue<(int[] Plots, Shape Shape), double>(clusters.Select(cluster => (cluster, double.NegativeInfinity)));
            for (hasSolved = false; !deadline.HasPassed && queue.TryDequeue(out var cluster, out _);)
            {
                // Distances in the queue are stale. A cluster is solved if its fresh one is still near the top.
                var (plots, shape) = cluster;
                double[] excesses = [.. plots.Select(c => program.Excesses[c])];
                if (shape.IsTooHard || shape.HasPointUnder(excesses))
                    continue;
                var (weights, distance) = ValueProgram.Separate(excesses, [.. plots.Select(c => values.Scales[c])], shape.Points, deadline);
                if (distance <= tolerance)
                    continue;
                if (!queue.TryPeek(out _, out var next) || distance >= -0.7 * next)
                {
                    shape.IsTooHard = !Solve(shape, weights, excesses, deadline.Within(patience));
                    program.Meet(clusters, deadline);
                    job.Board.Raise(values.Floor + program.Bound);
                    hasSolved = true;
                }

                queue.Enqueue(cluster, -distance);
            }
        }

        return !deadline.HasPassed && clusters.All(cluster => !cluster.Shape.IsTooHard);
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
    private bool Solve(Shape shape, double[] weights, double[] excesses, Deadline deadline)
    {
        var plots = shape.Plots;
        var cluster = Subproblem.Of(
            job.Problem, plots.Select((c, i) => (c, values.Costs[c].Select(cost => double.IsFinite(cost) ? weights[i] * cost : cost).ToArray())), Subproblem.ConflictsAmong(job.Problem, plots));
        var (atLeast, here) = (Dot(weights, plots.Select(c => values.Least[c])), Dot(weights, excesses));
        var board = job.Solve(cluster, deadline, part =>
        {
            if (shape.Points.MinBy(point => Dot(weights, point.Excesses)) is { } known)
                part.Board.Offer([.. known.Rotations.Select((rotation, i) => new Column(i, rotation))]);
            ClusterSolver.Solve(part, atLeast + here + 1e-9);
        });

        if (board.IsInfeasible)
        {
            job.Board.Raise(double.PositiveInfinity);
            return true;
        }

        if (board.Bound > atLeast)
            shape.Add(new ValueCut(weights, board.Bound - atLeast));
        var isNew = board.Best is { } best && shape.Add(values.PointOf(plots, [.. best.Columns.OrderBy(column => column.Class).Select(column => column.Rotation)]));
        foreach (var column in isNew ? board.Best!.Columns : [])
            onRotation(column with { Class = plots[column.Class] });
        return (board.IsOptimal && board.Bound - atLeast > here + 2e-6) || (isNew && (board.IsOptimal || board.BestCost <= atLeast + here + 1e-9));
    }
}
