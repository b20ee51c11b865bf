using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Solver.Pricing;

/// <summary>The only code that touches Roslyn, which is not loaded until this runs.</summary>
internal static class KernelCompiler
{
    // The core library holds the vector types too.
    private static readonly MetadataReference CoreLibrary = MetadataReference.CreateFromFile(typeof(object).Assembly.Location);

    public static byte[] Compile(string source, CancellationToken cancellation)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true, concurrentBuild: false, deterministic: true);
        var compilation = CSharpCompilation.Create("CropLang.Kernel", [CSharpSyntaxTree.ParseText(source, cancellationToken: cancellation)], [CoreLibrary], options);
        using var image = new MemoryStream();
        var result = compilation.Emit(image, cancellationToken: cancellation);
        return result.Success
            ? image.ToArray()
            : throw new InvalidOperationException($"The generated kernel does not compile: {result.Diagnostics.First(fault => fault.Severity == DiagnosticSeverity.Error)}");
    }
}
