using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using CropLang.Compiler.Emit;

namespace CropLang.Solver.Pricing;

/// <summary>Turns emitted C# into kernels: from this process's memory, from the cache, or by compiling it.</summary>
internal static unsafe class GeneratedKernels
{
    private static readonly ConcurrentDictionary<string, IPricingKernel[]> Loaded = new();

    /// <summary>One kernel for each graph, or null if they would have to be compiled.</summary>
    public static IPricingKernel[]? Find(string source, int graphs, KernelCache cache)
    {
        var key = KernelCache.KeyOf(source);
        return Loaded.GetValueOrDefault(key) ?? (cache.Read(key) is { } image ? Load(key, image, graphs) : null);
    }

    public static IPricingKernel[] Compile(string source, int graphs, KernelCache cache, CancellationToken cancellation)
    {
        var key = KernelCache.KeyOf(source);
        var image = KernelCompiler.Compile(source, cancellation);
        cache.Write(key, image);
        return Load(key, image, graphs);
    }

    private static IPricingKernel[] Load(string key, byte[] image, int graphs)
    {
        using var stream = new MemoryStream(image);
        var assembly = new AssemblyLoadContext(key).LoadFromStream(stream);
        return Loaded[key] = [.. Enumerable.Range(0, graphs).Select(graph =>
        {
            var type = assembly.GetType($"{KernelEmitter.Namespace}.{KernelEmitter.ClassName(graph)}", throwOnError: true)!;

            // Compiled to machine code here, so that no search waits for it.
            foreach (var method in type.GetMethods(BindingFlags.Static | BindingFlags.NonPublic))
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            var sweep = type.GetMethod(nameof(IPricingKernel.Sweep))!.MethodHandle;
            RuntimeHelpers.PrepareMethod(sweep);
            return new Kernel(sweep.GetFunctionPointer());
        })];
    }

    private sealed class Kernel(nint sweep) : IPricingKernel
    {
        public void Sweep(double* labels, double* costs, int* table, int first, int last) =>
            ((delegate*<double*, double*, int*, int, int, void>)sweep)(labels, costs, table, first, last);
    }
}
