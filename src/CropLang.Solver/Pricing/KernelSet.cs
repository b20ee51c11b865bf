using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The kernels of a model's graphs. They start table-driven, and may be swapped for generated ones while in use.
/// </summary>
internal sealed class KernelSet
{
    private readonly Lazy<PricedGraph[]> priced;
    private readonly Dictionary<CropSequenceGraph, int> indexOf;
    private readonly KernelStore store;
    private volatile bool isGenerated;

    public KernelSet(IReadOnlyList<CropSequenceGraph> graphs, int? lanes = null, KernelStore? store = null)
    {
        this.store = store ?? KernelStore.Shared;
        Lanes = lanes ?? TableKernel.NativeLanes;
        indexOf = graphs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        priced = new(() => [.. graphs.Select(WithTableKernel)]);
    }

    public int Lanes { get; }

    /// <summary>What <see cref="Prepare"/> does to get generated kernels for a set.</summary>
    public Action<KernelSet>? Supplier { get; init; }

    /// <summary>Which kernels are in use, as the result names them.</summary>
    public string Name
    {
        get
        {
            if (isGenerated)
                return "generated";
            return priced.IsValueCreated ? "interpreted" : "none";
        }
    }

    public IReadOnlyList<SweepProgram> Programs => [.. priced.Value.Select(graph => graph.Program)];

    public PricedGraph this[CropSequenceGraph graph] => priced.Value[indexOf[graph]];

    public void Prepare() => Supplier?.Invoke(this);

    /// <summary>Prepared kernels for another lowering of the same model.</summary>
    public KernelSet For(IReadOnlyList<CropSequenceGraph> graphs)
    {
        if (graphs.All(indexOf.ContainsKey))
            return this;
        var other = new KernelSet(graphs, Lanes, store) { Supplier = Supplier };
        other.Prepare();
        return other;
    }

    /// <summary>Swaps in the generated kernels, unless <see cref="KernelStore.Get"/> has none to give.</summary>
    public void Generate(
        KernelCache cache, bool isPatient, CancellationToken cancellation, int budget = KernelEmitter.DefaultBudget)
    {
        if (store.Get(Programs, Lanes, budget, cache, isPatient, cancellation) is not { } kernels)
            return;
        foreach (var (graph, kernel) in priced.Value.Zip(kernels))
            graph.Kernel = kernel;
        isGenerated = true;
    }

    private PricedGraph WithTableKernel(CropSequenceGraph graph) =>
        new(new SweepProgram(graph), TableKernel.Create(Lanes, sharesCosts: graph.IsCyclic));
}
