namespace CropLang.Compiler.Lowering;

/// <summary>The maximal cliques of a graph, by Bron and Kerbosch's search with a pivot.</summary>
internal static class Cliques
{
    // The search gives up beyond so many cliques: some for any graph, and more for each neighbour of each vertex.
    private const int CliquesInAnyGraph = 1000;
    private const int CliquesPerNeighbour = 10;

    /// <summary>
    /// Those with an edge. A layout with far more cliques than edges, as no map has, gets its edges instead.
    /// </summary>
    public static IReadOnlyList<int[]> Maximal(IReadOnlyList<HashSet<int>> neighbours)
    {
        var cliques = new List<int[]>();
        var limit = CliquesInAnyGraph + (CliquesPerNeighbour * neighbours.Sum(others => others.Count));

        void Grow(int[] clique, List<int> candidates, List<int> excluded)
        {
            if (candidates.Count == 0)
            {
                if (excluded.Count == 0 && clique.Length > 1)
                    cliques.Add([.. clique.OrderBy(vertex => vertex)]);
                return;
            }

            var pivot = candidates
                .Concat(excluded)
                .OrderByDescending(vertex => candidates.Count(neighbours[vertex].Contains))
                .First();
            foreach (var vertex in candidates.FindAll(vertex => !neighbours[pivot].Contains(vertex)))
            {
                if (cliques.Count > limit)
                    return;
                Predicate<int> isNeighbour = neighbours[vertex].Contains;
                Grow([.. clique, vertex], candidates.FindAll(isNeighbour), excluded.FindAll(isNeighbour));
                candidates.Remove(vertex);
                excluded.Add(vertex);
            }
        }

        IEnumerable<int> Later(int vertex) => neighbours[vertex].Where(other => other > vertex);
        IEnumerable<int> Earlier(int vertex) => neighbours[vertex].Where(other => other < vertex);
        for (var vertex = 0; vertex < neighbours.Count; vertex++)
            Grow([vertex], [.. Later(vertex)], [.. Earlier(vertex)]);
        return cliques.Count <= limit
            ? cliques
            : [.. neighbours.SelectMany((_, vertex) => Later(vertex).Select(other => new[] { vertex, other }))];
    }
}
