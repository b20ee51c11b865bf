namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// Finds the nodes of a layer from which the same sequences of moves lead on, by partition refinement.
/// </summary>
internal static class NodeMerger
{
    /// <summary>
    /// For each live node, the one with the least state among those like it. Nodes that differ in
    /// <paramref name="colour"/> stay apart.
    /// </summary>
    public static int[] Representatives(
        StateSpace space, bool isCyclic, Func<int, bool> colour, CancellationToken cancellation)
    {
        var layers = Enumerable.Range(0, space.Count)
            .Where(node => space.IsLive[node])
            .GroupBy(space.LayerOf)
            .OrderByDescending(layer => layer.Key)
            .Select(layer => layer.OrderBy(space.StateOf, LexicalOrder.Instance).ToArray())
            .ToList();
        var representative = new int[space.Count];
        var signature = new List<int>();

        // Going backwards, one pass settles an acyclic graph. A cyclic one takes passes until no class splits.
        for (var changed = true; changed; changed &= isCyclic)
        {
            changed = false;
            foreach (var layer in layers)
            {
                cancellation.ThrowIfCancellationRequested();
                var firsts = new Dictionary<int[], int>(ArrayComparer<int>.Instance);
                var refined = new int[layer.Length];
                for (var i = 0; i < layer.Length; i++)
                {
                    signature.Clear();
                    signature.Add((2 * representative[layer[i]]) + (colour(layer[i]) ? 1 : 0));
                    foreach (var step in space.StepsFrom(layer[i]))
                    {
                        signature.Add((2 * step.Move) + (step.Rests ? 1 : 0));
                        signature.Add(representative[step.Head]);
                    }

                    int[] key = [.. signature];
                    if (!firsts.TryGetValue(key, out refined[i]))
                    {
                        refined[i] = layer[i];
                        firsts.Add(key, layer[i]);
                    }
                }

                for (var i = 0; i < layer.Length; i++)
                {
                    changed |= representative[layer[i]] != refined[i];
                    representative[layer[i]] = refined[i];
                }
            }
        }

        return representative;
    }
}

/// <summary>Orders vectors of one length, so that layers with the same states number their nodes alike.</summary>
internal sealed class LexicalOrder : IComparer<int[]>
{
    public static LexicalOrder Instance { get; } = new();

    public int Compare(int[]? x, int[]? y)
    {
        for (var i = 0; i < x!.Length; i++)
        {
            if (x[i] != y![i])
                return x[i].CompareTo(y[i]);
        }

        return 0;
    }
}
