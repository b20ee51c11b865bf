using BenchmarkDotNet.Attributes;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Pricing;

namespace CropLang.Benchmarks.Kernels;

/// <summary>One call of pricing on a case's most used graph: one plot of a cycle, or else as many plots as there are lanes.</summary>
public unsafe class KernelBenchmark
{
    // Enough that the processor cannot learn the way back by heart.
    private const int PriceLists = 64;

    private PathFinder finder = null!;
    private Entry[][] entries = [];
    private int[]?[] paths = [];
    private double[][] prices = [];
    private Action sweeps = null!;
    private int turn;

    [Params("checkerboard-72-20", "unequal-8-12-70", "farm-150")]
    public string Model { get; set; } = "";

    [Params(false, true)]
    public bool IsGenerated { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var lowered = Case.Named(Model).Compile().Lowered;
        var kernels = new KernelSet(lowered.Graphs);
        if (IsGenerated)
            kernels.Generate(KernelCache.Default, isPatient: false, CancellationToken.None);

        var classes = lowered.Classes.GroupBy(plots => plots.Graph).MaxBy(alike => alike.Count())!;
        var graph = kernels[classes.Key];
        finder = new PathFinder(graph, kernels.Lanes);
        entries = [.. classes.Take(finder.Capacity).Select(plots => plots.Start.Entries)];
        paths = new int[entries.Length][];
        var random = new Random(1);
        prices = [.. Enumerable.Range(0, PriceLists).Select(_ => classes.First().Costs.Select(cost => cost + ((1 + Math.Abs(cost)) * (random.NextDouble() - 0.5))).ToArray())];

        var recorder = new RecordingKernel(graph.Kernel);
        graph.Kernel = recorder;
        Price();
        (graph.Kernel, sweeps) = (recorder.Kernel, recorder.Replay(graph.Program.Table));
    }

    /// <summary>The kernel's part of <see cref="Price"/>.</summary>
    [Benchmark]
    public void Kernel() => sweeps();

    /// <summary>Loads the prices, runs the kernel, and walks the cheapest paths back.</summary>
    [Benchmark]
    public void Price()
    {
        turn = (turn + 1) % (PriceLists - entries.Length);
        finder.SetCosts(prices.AsSpan(turn, entries.Length));
        finder.Solve(entries, paths);
    }

    private sealed class RecordingKernel(IPricingKernel kernel) : IPricingKernel
    {
        private readonly List<(nint Labels, nint Costs, int First, int Last)> calls = [];

        public IPricingKernel Kernel => kernel;

        public void Sweep(double* labels, double* costs, int* table, int first, int last)
        {
            calls.Add(((nint)labels, (nint)costs, first, last));
            kernel.Sweep(labels, costs, table, first, last);
        }

        public Action Replay(int[] table) => () =>
        {
            fixed (int* start = table)
            {
                foreach (var (labels, costs, first, last) in calls)
                    kernel.Sweep((double*)labels, (double*)costs, start, first, last);
            }
        };
    }
}
