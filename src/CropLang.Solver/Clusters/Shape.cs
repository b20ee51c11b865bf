using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Clusters;

/// <summary>The plots' excesses, each at a weight, add up to at least so much.</summary>
internal sealed record ValueCut(double[] Weights, double Least);

/// <summary>A joint solution of a shape, with each plot's excess.</summary>
internal sealed record JointPoint(double[] Excesses, Rotation[] Rotations);

/// <summary>Some neighbouring plots, in the order of their shape's.</summary>
internal readonly record struct Cluster(int[] Plots, Shape Shape);

/// <summary>
/// Clusters that differ only in how much their plots have at stake. What is learnt about one holds for all: the hull of
/// the joint solutions lies between the points that were found and the cuts that were proven.
/// </summary>
internal sealed class Shape
{
    /// <summary>Excesses that differ by less are taken for equal.</summary>
    public const double Noise = 1e-9;

    // Each symmetry copies every cut and point. These are all the orders of five plots.
    private const int MostSymmetries = 120;

    private readonly NeighbourGraph adjacency;
    private readonly int[] kinds;
    private readonly int[][] symmetries;

    public Shape(NeighbourGraph adjacency, int[] kinds, int[] plots)
    {
        this.adjacency = adjacency;
        this.kinds = kinds;
        Plots = plots;
        var matches = Matches(plots, []).Take(MostSymmetries);
        symmetries = [.. matches.Select(match => Array.ConvertAll(match, c => Array.IndexOf(plots, c)))];
    }

    /// <summary>The cluster that stands for all.</summary>
    public int[] Plots { get; }

    public List<ValueCut> Cuts { get; } = [];

    public List<JointPoint> Points { get; } = [];

    /// <summary>Whether a solve ran out of time before it was of use.</summary>
    public bool IsTooHard { get; set; }

    /// <summary>A number that clusters of one shape share.</summary>
    public static int Fingerprint(NeighbourGraph adjacency, int[] kinds, int[] plots)
    {
        int Degree(int c) => adjacency.Neighbours[c].Count(plots.Contains);
        int DegreesBeside(int c) => adjacency.Neighbours[c].Where(plots.Contains).Sum(Degree);
        var marks = plots.Select(c => HashCode.Combine(kinds[c], Degree(c), DegreesBeside(c)));
        return ArrayComparer<int>.Instance.GetHashCode([.. marks.Order()]);
    }

    /// <summary>Whether two plots could always take the same rotation, so that a smaller shape says it all.</summary>
    public static bool HasTwins(NeighbourGraph adjacency, int[] kinds, int[] plots)
    {
        bool AreTwins(int one, int other) => kinds[one] == kinds[other]
            && plots.All(c => adjacency.RelationOf(one, c) == adjacency.RelationOf(other, c));
        return plots.Any(one => plots.Any(other => one < other && AreTwins(one, other)));
    }

    /// <summary>A cluster's plots in the order of this shape's, or null if it has another shape.</summary>
    public int[]? Align(int[] cluster) => cluster.Length == Plots.Length ? Matches(cluster, []).FirstOrDefault() : null;

    public void Add(ValueCut cut)
    {
        var images = symmetries.Select(order => Permute(cut.Weights, order)).Distinct(ArrayComparer<double>.Instance);
        Cuts.AddRange(images.Select(weights => cut with { Weights = weights }));
    }

    /// <summary>True if no known point was as good on every plot.</summary>
    public bool Add(JointPoint point)
    {
        if (HasPointUnder(point.Excesses))
            return false;
        foreach (var order in symmetries)
        {
            var image = new JointPoint(Permute(point.Excesses, order), Permute(point.Rotations, order));
            if (HasPointUnder(image.Excesses))
                continue;
            Points.RemoveAll(known => IsUnder(image.Excesses, known.Excesses));
            Points.Add(image);
        }

        return true;
    }

    public bool HasPointUnder(double[] excesses)
    {
        WorkClock.Spend(Effort.Item + (Effort.Step * Points.Count / 2));
        return Points.Exists(point => IsUnder(point.Excesses, excesses));
    }

    private static T[] Permute<T>(T[] items, int[] order) => Array.ConvertAll(order, i => items[i]);

    private static bool IsUnder(double[] low, double[] high)
    {
        for (var i = 0; i < low.Length; i++)
        {
            if (low[i] > high[i] + Noise)
                return false;
        }

        return true;
    }

    // The orders of a cluster that begin with some plots and match this shape's, plot for plot.
    private IEnumerable<int[]> Matches(int[] cluster, int[] placed)
    {
        if (placed.Length == Plots.Length)
            return [placed];
        var next = Plots[placed.Length];
        bool StandsForNext(int c) => kinds[c] == kinds[next]
            && Enumerable.Range(0, placed.Length)
                .All(i => adjacency.RelationOf(placed[i], c) == adjacency.RelationOf(Plots[i], next));
        var candidates = cluster.Where(c => !placed.Contains(c) && StandsForNext(c));
        return candidates.SelectMany(c => Matches(cluster, [.. placed, c]));
    }
}
