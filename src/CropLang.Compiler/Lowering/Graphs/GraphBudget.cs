namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>A graph has outgrown its budget.</summary>
internal sealed class GraphTooLargeException : Exception;

/// <summary>How large a graph may grow.</summary>
internal sealed record GraphBudget(int NodesInLayer, int Arcs)
{
    // The preferred size. A longer horizon is allowed more arcs.
    private const int NodesInCyclicLayer = 500;
    private const int NodesInAcyclicLayer = 8_000;
    private const int ArcsInAnyGraph = 300_000;
    private const int ArcsPerPeriod = 500;

    /// <summary>Beyond this a model is refused.</summary>
    public static GraphBudget Limit { get; } = new(NodesInLayer: 500_000, Arcs: 8_000_000);

    /// <summary>
    /// Beyond this, rules move to the master. A cyclic graph is priced once for each way to cut its cycles, which grows
    /// with the layer, so its layers must be narrower.
    /// </summary>
    public static GraphBudget Preferred(bool isCyclic, int periods) =>
        new(isCyclic ? NodesInCyclicLayer : NodesInAcyclicLayer, ArcsInAnyGraph + (ArcsPerPeriod * periods));

    public void Check(int nodesInLayer, int arcs)
    {
        if (nodesInLayer > NodesInLayer || arcs > Arcs)
            throw new GraphTooLargeException();
    }
}
