namespace CropLang.Compiler.Lowering;

/// <summary>The maximal cliques of a graph, by Bron and Kerbosch's search with a pivot.</summary>
internal static class Cliques
{
    /// <summary>Those with an edge. A layout with far more cliques than edges, as no map has, gets its edges instead.</summary>
    public static IReadOnlyList<int[]> Maximal(IReadOnlyList<HashSet<int>> neighbours)
    {
        var cliques = new List<int[]>();
        var limit = 1000 + (10 * neighbours.Sum(others => others.Count));

        void Grow(int[] clique, List<int> candidates, List<int> excluded)
        {
            if (candidates.Count == 0)
            {
                if (excluded.Count == 0 && clique.Length > 1)
                    cliques.Add([.. clique.OrderBy(vertex => vertex)]);
                return;
            }

            var pivot = candidates.Concat(excluded).OrderByDescending(vertex => candidates.Count(neighbours[vertex].Contains)).First();
            foreach (var vertex in candidates.Where(vertex => !neighbours[pivot].Contains(vertex)).ToList().TakeWhile(_ => cliques.Count <= limit))
            {
                Grow([.. clique, vertex], candidates.FindAll(neighbours[vertex].Contains), excluded.FindAll(neighbours[vertex].Contains));
                candidates.Remove(vertex);
                excluded.Add(vertex);
            }
        }

        for (var vertex = 0; vertex < neighbours.Count; vertex++)
            Grow([vertex], [.. neighbours[vertex].Where(other => other > vertex)], [.. neighbours[vertex].Where(other => other < vertex)]);
        return cliques.Count <= limit ? cliques : [.. neighbours.SelectMany((others, vertex) => others.Where(other => other > vertex).Select(other => new[] { vertex, other }))];
    }
}
