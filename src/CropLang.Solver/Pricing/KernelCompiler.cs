using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The only code that touches Roslyn, which is not loaded until it compiles, and which a program need not have.
/// </summary>
internal static class KernelCompiler
{
    // It holds the vector types too. A program that is published as a single file has no such path.
    private static readonly string CoreLibrary = typeof(object).Assembly.Location;

    public static bool IsAvailable => CoreLibrary.Length > 0
        && AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") is string assemblies
        && assemblies.Contains("Microsoft.CodeAnalysis.CSharp.dll", StringComparison.Ordinal);

    public static byte[] Compile(string source)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            concurrentBuild: false,
            deterministic: true);
        var syntax = CSharpSyntaxTree.ParseText(source);
        var core = MetadataReference.CreateFromFile(CoreLibrary);
        var compilation = CSharpCompilation.Create("CropLang.Kernel", [syntax], [core], options);
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        if (result.Success)
            return image.ToArray();
        var error = result.Diagnostics.First(fault => fault.Severity == DiagnosticSeverity.Error);
        throw new InvalidOperationException($"The generated kernel does not compile: {error}");
    }
}
