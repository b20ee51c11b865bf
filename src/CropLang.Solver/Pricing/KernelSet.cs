using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>The kernels of a model's graphs. They start table-driven, and may be swapped for generated ones while in use.</summary>
internal sealed class KernelSet
{
    // A model that is solved sooner than this never pays for starting Roslyn.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly Lazy<PricedGraph[]> priced;
    private readonly Dictionary<CropSequenceGraph, int> indexOf;
    private volatile bool isGenerated;

    public KernelSet(IReadOnlyList<CropSequenceGraph> graphs, int? lanes = null)
    {
        Lanes = lanes ?? TableKernel.NativeLanes;
        indexOf = graphs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        priced = new(() => [.. graphs.Select(graph => new PricedGraph(new SweepProgram(graph), TableKernel.Create(Lanes, graph.IsCyclic)))]);
    }

    public int Lanes { get; }

    /// <summary>Which kernels are in use, as the result names them.</summary>
    public string Name => isGenerated ? "generated" : priced.IsValueCreated ? "interpreted" : "none";

    public IReadOnlyList<SweepProgram> Programs => [.. priced.Value.Select(graph => graph.Program)];

    public PricedGraph this[CropSequenceGraph graph] => priced.Value[indexOf[graph]];

    /// <summary>Swaps in the generated kernels. Cancelled, or left to wait for a solve that has ended, it changes nothing.</summary>
    public void Generate(KernelCache cache, bool isPatient, CancellationToken cancellation, int budget = KernelEmitter.DefaultBudget)
    {
        var source = KernelEmitter.Emit(Programs, Lanes, budget);
        var kernels = GeneratedKernels.Find(source, indexOf.Count, cache);
        if (kernels is null && isPatient && cancellation.WaitHandle.WaitOne(Patience))
            return;

        foreach (var (graph, kernel) in priced.Value.Zip(kernels ?? GeneratedKernels.Compile(source, indexOf.Count, cache, cancellation)))
            graph.Kernel = kernel;
        isGenerated = true;
    }
}
