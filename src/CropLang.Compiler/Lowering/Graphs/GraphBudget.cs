namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>A graph has outgrown its budget.</summary>
internal sealed class GraphTooLargeException : Exception;

/// <summary>How large a graph may grow.</summary>
internal sealed record GraphBudget(int NodesInLayer, int Arcs)
{
    /// <summary>Beyond this a model is refused.</summary>
    public static GraphBudget Limit { get; } = new(500_000, 8_000_000);

    /// <summary>
    /// Beyond this, rules move to the master. A cyclic graph is priced once for each way to cut its cycles, which grows
    /// with the layer, so its layers must be narrower.
    /// </summary>
    public static GraphBudget Preferred(bool isCyclic, int periods) => new(isCyclic ? 500 : 8_000, 300_000 + (500 * periods));

    public void Check(int nodesInLayer, int arcs)
    {
        if (nodesInLayer > NodesInLayer || arcs > Arcs)
            throw new GraphTooLargeException();
    }
}
