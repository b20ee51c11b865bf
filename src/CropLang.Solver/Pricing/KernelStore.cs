using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using CropLang.Compiler.Emit;
using CropLang.Embedding;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The generated kernels of a process, by the structure of their graphs. They come from the program's own build, from
/// the cache, or from the C# compiler, which runs once for a structure however many solves ask for it.
/// </summary>
/// <param name="compile">From C# to an assembly; null where there is no compiler.</param>
/// <param name="patience">How long a structure is in use before a patient caller starts the compiler.</param>
internal sealed class KernelStore(Func<string, byte[]>? compile, TimeSpan patience)
{
    // A process that is done within the patience never pays for starting Roslyn.
    private const int PatienceInMilliseconds = 250;

    // How soon a caller who waits for another's compilation notices that it may stop.
    private const int PollInMilliseconds = 10;

    private const string NoCompiler = "No kernel was generated for this model's structure. "
        + "To compile one at run time, reference the package CropLang; or use PricingMode.Auto.";

    private readonly ConcurrentDictionary<Key, Lazy<IPricingKernel[]>> ready = new();

    // Those of a Debug build are slower than the table-driven kernel, so they serve only a caller who insists.
    private readonly ConcurrentDictionary<Key, Lazy<IPricingKernel[]>> unoptimised = new();
    private readonly ConcurrentDictionary<Key, long> firstWanted = new();
    private readonly Lock compiler = new();

    public static KernelStore Shared { get; } = new(
        KernelCompiler.IsAvailable ? KernelCompiler.Compile : null, TimeSpan.FromMilliseconds(PatienceInMilliseconds));

    /// <summary>Takes kernels that were compiled with the program, one for each graph.</summary>
    public void Add(string structure, int lanes, IReadOnlyList<SweepKernel> sweeps)
    {
        var shelf = sweeps is [var first, ..] && IsOfDebugBuild(first) ? unoptimised : ready;
        var key = new Key(structure, lanes, KernelEmitter.DefaultBudget);
        shelf.TryAdd(key, new(() => [.. sweeps.Select(sweep => new GeneratedKernel(sweep))]));
    }

    /// <summary>One for each program. Null if the caller gave up, or is patient and there is no compiler.</summary>
    public IPricingKernel[]? Get(
        IReadOnlyList<SweepProgram> programs,
        int lanes,
        int budget,
        KernelCache cache,
        bool isPatient,
        CancellationToken cancellation)
    {
        var key = new Key(KernelEmitter.StructureOf(programs), lanes, budget);
        if (ready.TryGetValue(key, out var kernels) || (!isPatient && unoptimised.TryGetValue(key, out kernels)))
            return kernels.Value;

        // Counted from the first solve, so that a sweep of short solves gets its kernel too.
        var since = firstWanted.GetOrAdd(key, Stopwatch.GetTimestamp());
        var source = KernelEmitter.Emit(programs, lanes, budget);
        var name = KernelCache.KeyOf(source);
        IPricingKernel[] Keep(byte[] image) =>
            ready.GetOrAdd(key, new Lazy<IPricingKernel[]>(() => Load(name, image, programs.Count))).Value;

        if (cache.Read(name) is { } cached)
            return Keep(cached);
        if (compile is null)
            return isPatient ? null : throw new NotSupportedException(NoCompiler);
        var wait = patience - Stopwatch.GetElapsedTime(since);
        if (isPatient && wait > TimeSpan.Zero && cancellation.WaitHandle.WaitOne(wait))
            return null;

        // One compilation at a time. Once begun it is finished, because the next solve is likely to want it.
        while (!compiler.TryEnter(PollInMilliseconds))
        {
            if (cancellation.IsCancellationRequested)
                return null;
        }

        try
        {
            if (ready.TryGetValue(key, out kernels))
                return kernels.Value;
            var image = compile(source);
            cache.Write(name, image);
            return Keep(image);
        }
        finally
        {
            compiler.Exit();
        }
    }

    private static bool IsOfDebugBuild(SweepKernel sweep) =>
        sweep.Method.Module.Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true };

    private static IPricingKernel[] Load(string name, byte[] image, int graphs)
    {
        using var stream = new MemoryStream(image);
        var assembly = new AssemblyLoadContext(name).LoadFromStream(stream);
        IPricingKernel KernelOf(int graph)
        {
            var typeName = $"{KernelEmitter.Namespace}.{KernelEmitter.ClassName(graph)}";
            var sweep = assembly.GetType(typeName, throwOnError: true)!.GetMethod(nameof(IPricingKernel.Sweep))!;
            return new GeneratedKernel(sweep.CreateDelegate<SweepKernel>());
        }

        return [.. Enumerable.Range(0, graphs).Select(KernelOf)];
    }

    private readonly record struct Key(string Structure, int Lanes, int Budget);
}
