using System.Reflection;
using System.Runtime.CompilerServices;
using CropLang.Embedding;

namespace CropLang.Solver.Pricing;

/// <summary>A class from <see cref="Compiler.Emit.KernelEmitter"/>, behind the interface of all kernels.</summary>
internal sealed unsafe class GeneratedKernel : IPricingKernel
{
    private readonly SweepKernel sweep;

    public GeneratedKernel(SweepKernel sweep)
    {
        this.sweep = sweep;

        // Compiled to machine code here, so that no search waits for it.
        const BindingFlags AllStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (var method in sweep.Method.DeclaringType!.GetMethods(AllStatic))
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
    }

    public void Sweep(double* labels, double* costs, int* table, int first, int last) =>
        sweep(labels, costs, table, first, last);
}
