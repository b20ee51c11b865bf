using CropLang.Solver.Numerics;

namespace CropLang.Solver.Papers;

/// <summary>Splits a graph into clusters with few edges between them: greedy growth, then moves and swaps, from several starts.</summary>
internal static class Partition
{
    private const int Starts = 20;

    /// <summary>Those with the most edges to the outside come first (Mauri, section 4).</summary>
    public static int[][] Of(int[][] neighbours, int size, Random random)
    {
        int Outside(int[] clusterOf, IEnumerable<int> vertices) => vertices.Sum(v => neighbours[v].Count(other => clusterOf[other] != clusterOf[v]));
        var all = Enumerable.Range(0, neighbours.Length);
        var best = Enumerable.Range(0, Starts).Select(_ => Refine(neighbours, Grow(neighbours, size, random), size)).MinBy(clusterOf => Outside(clusterOf, all))!;
        return [.. all.GroupBy(v => best[v]).OrderByDescending(cluster => Outside(best, cluster)).Select(cluster => cluster.ToArray())];
    }

    // Each cluster begins in a corner of what is left, so that few vertices are stranded.
    private static int[] Grow(int[][] neighbours, int size, Random random)
    {
        var clusterOf = Enumerable.Repeat(-1, neighbours.Length).ToArray();
        int Links(int v, int cluster) => neighbours[v].Count(other => clusterOf[other] == cluster);
        var corners = new PriorityQueue<int, double>(neighbours.Select((beside, v) => (v, beside.Length + random.NextDouble())));
        while (corners.TryDequeue(out var seed, out _))
        {
            List<int> members = [];
            for (int[] next = [seed]; members.Count < size && next is [var v, ..] && clusterOf[v] < 0;)
            {
                members.Add(v);
                clusterOf[v] = seed;
                next = [.. members.SelectMany(member => neighbours[member]).Where(other => clusterOf[other] < 0).Shuffle(random).OrderBy(other => (-Links(other, seed), Links(other, -1)))];
                corners.EnqueueRange(next.Select(other => (other, Links(other, -1) + random.NextDouble())));
            }
        }

        return clusterOf;
    }

    private static int[] Refine(int[][] neighbours, int[] clusterOf, int size)
    {
        var members = Enumerable.Range(0, clusterOf.Length).GroupBy(v => clusterOf[v]).ToDictionary(cluster => cluster.Key, cluster => cluster.ToList());
        int Gain(int v, int to) => neighbours[v].Sum(other => clusterOf[other] == to ? 1 : clusterOf[other] == clusterOf[v] ? -1 : 0);
        void Move(int v, int to)
        {
            members[clusterOf[v]].Remove(v);
            members[clusterOf[v] = to].Add(v);
        }

        bool Improve(int v, int to)
        {
            var (from, gain) = (clusterOf[v], Gain(v, to));
            var partner = members[to].FirstOrDefault(other => gain + Gain(other, from) > (neighbours[v].Contains(other) ? 2 : 0), -1);
            if (partner < 0 && (gain <= 0 || members[to].Count == size))
                return false;
            Move(v, to);
            if (partner >= 0)
                Move(partner, from);
            return true;
        }

        for (var improved = true; improved;)
        {
            improved = false;
            for (var v = 0; v < clusterOf.Length; v++)
                improved |= Array.Exists(neighbours[v], other => clusterOf[other] != clusterOf[v] && Improve(v, clusterOf[other]));
        }

        return clusterOf;
    }
}
