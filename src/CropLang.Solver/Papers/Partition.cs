using CropLang.Solver.Numerics;

namespace CropLang.Solver.Papers;

/// <summary>Splits a graph into clusters with few edges between them: greedy growth, then moves and swaps.</summary>
internal sealed class Partition
{
    // Growth is random, so more starts find fewer edges between clusters, and take longer.
    private const int Starts = 20;
    private const int NoCluster = -1;

    private readonly int[][] neighbours;
    private readonly int size;

    // By vertex. A cluster goes by the vertex that it grew from.
    private readonly int[] clusterOf;
    private readonly Dictionary<int, List<int>> members;

    private Partition(int[][] neighbours, int size, Random random)
    {
        this.neighbours = neighbours;
        this.size = size;
        clusterOf = [.. neighbours.Select(_ => NoCluster)];
        Grow(random);
        members = Clusters.ToDictionary(cluster => cluster.Key, cluster => cluster.ToList());
        Refine();
    }

    private IEnumerable<int> Vertices => Enumerable.Range(0, neighbours.Length);

    private IEnumerable<IGrouping<int, int>> Clusters => Vertices.GroupBy(vertex => clusterOf[vertex]);

    /// <summary>Those with the most edges to the outside come first (Mauri, section 4).</summary>
    public static int[][] Of(int[][] neighbours, int size, Random random)
    {
        var best = Enumerable.Range(0, Starts)
            .Select(_ => new Partition(neighbours, size, random))
            .MinBy(partition => partition.EdgesLeaving(partition.Vertices))!;
        return [.. best.Clusters.OrderByDescending(best.EdgesLeaving).Select(cluster => cluster.ToArray())];
    }

    private int Links(int vertex, int cluster) => neighbours[vertex].Count(other => clusterOf[other] == cluster);

    private int EdgesLeaving(IEnumerable<int> vertices) =>
        vertices.Sum(vertex => neighbours[vertex].Length - Links(vertex, clusterOf[vertex]));

    // Each cluster begins in a corner of what is left, so that few vertices are stranded.
    private void Grow(Random random)
    {
        (int, double) Corner(int vertex) => (vertex, Links(vertex, NoCluster) + random.NextDouble());
        var corners = new PriorityQueue<int, double>(Vertices.Select(Corner));
        while (corners.TryDequeue(out var seed, out _))
        {
            List<int> cluster = [];
            int[] candidates = [seed];
            while (cluster.Count < size && candidates is [var vertex, ..] && clusterOf[vertex] == NoCluster)
            {
                cluster.Add(vertex);
                clusterOf[vertex] = seed;
                var beside = cluster.SelectMany(member => neighbours[member]);
                var free = beside.Where(other => clusterOf[other] == NoCluster).Shuffle(random);
                candidates = [.. free.OrderBy(other => (-Links(other, seed), Links(other, NoCluster)))];
                corners.EnqueueRange(candidates.Select(Corner));
            }
        }
    }

    private void Refine()
    {
        var hasImproved = true;
        while (hasImproved)
        {
            hasImproved = false;
            foreach (var vertex in Vertices)
                hasImproved |= Array.Exists(neighbours[vertex], other => TryJoin(vertex, clusterOf[other]));
        }
    }

    // Swaps a vertex into a cluster, or moves it there, if that leaves fewer edges between clusters.
    private bool TryJoin(int vertex, int to)
    {
        var from = clusterOf[vertex];
        if (from == to)
            return false;
        var gain = Gain(vertex, to);

        // An edge between the two counts in both gains, and still lies between clusters.
        bool PaysToSwap(int other) => gain + Gain(other, from) > (neighbours[vertex].Contains(other) ? 2 : 0);
        var partner = members[to].FirstOrDefault(PaysToSwap, -1);
        if (partner < 0 && (gain <= 0 || members[to].Count == size))
            return false;
        Move(vertex, to);
        if (partner >= 0)
            Move(partner, from);
        return true;
    }

    private int Gain(int vertex, int to) => Links(vertex, to) - Links(vertex, clusterOf[vertex]);

    private void Move(int vertex, int to)
    {
        members[clusterOf[vertex]].Remove(vertex);
        members[to].Add(vertex);
        clusterOf[vertex] = to;
    }
}
