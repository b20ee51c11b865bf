using System.Diagnostics.CodeAnalysis;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace CropLang.Generator.Tests;

/// <summary>A C# project in a temporary folder, built again and again by one generator driver, as in an editor.</summary>
internal sealed class ConsumerProject : IDisposable
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
        .Where(path => Path.GetFileName(path).Split('.') is ["System" or "netstandard", ..] or ["CropLang", "Compiler" or "Plans" or "Solver", "dll"])
        .Select(path => MetadataReference.CreateFromFile(path))];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("crop-consumer");
    private readonly Dictionary<string, AdditionalText> files = [];
    private GeneratorDriver driver;

    public ConsumerProject() => driver = CSharpGeneratorDriver.Create(
        [new ModelGenerator().AsSourceGenerator()], [], Parsing, new Options(PathOf("")), new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    public OptimizationLevel Optimization { get; set; } = OptimizationLevel.Release;

    public string PathOf(string name) => folder.FullName + Path.DirectorySeparatorChar + name.Replace('/', Path.DirectorySeparatorChar);

    public ConsumerProject With(string name, string text, bool isListed = true)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return isListed ? Listing(name) : this;
    }

    public ConsumerProject Listing(string name)
    {
        var file = new ListedFile(PathOf(name));
        driver = files.TryGetValue(name, out var old) ? driver.ReplaceAdditionalText(old, file) : driver.AddAdditionalTexts([file]);
        files[name] = file;
        return this;
    }

    public GeneratorRunResult Generate(string code = "")
    {
        driver = driver.RunGenerators(Compile(code));
        var result = Assert.Single(driver.GetRunResult().Results);
        Assert.Null(result.Exception);
        return result;
    }

    /// <summary>Builds the project without a warning, removes its files, and evaluates a C# expression in it.</summary>
    public T Evaluate<T>(string expression)
    {
        var code = $"using CropLang; using Village; static class Probe {{ public static object Run() => {expression}; }}";
        var generated = Generate(code);
        using var image = new MemoryStream();
        var emitted = Compile(code).AddSyntaxTrees(generated.GeneratedSources.Select(source => source.SyntaxTree)).Emit(image);
        Assert.Empty(generated.Diagnostics.Concat(emitted.Diagnostics.Where(fault => fault.Severity >= DiagnosticSeverity.Warning)));

        foreach (var file in files.Values)
            File.Delete(file.Path);
        image.Position = 0;
        return (T)new AssemblyLoadContext(null).LoadFromStream(image).GetType("Probe")!.GetMethod("Run")!.CreateDelegate<Func<object>>()();
    }

    public void Dispose() => folder.Delete(recursive: true);

    private CSharpCompilation Compile(string code) => CSharpCompilation.Create(
        "Consumer", [CSharpSyntaxTree.ParseText(code, Parsing)], References, new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true, optimizationLevel: Optimization));

    // Roslyn reports an error of its own when it is asked for the text of a binary file.
    private sealed class ListedFile(string path) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(new MemoryStream(File.ReadAllBytes(path)), throwIfBinaryDetected: true);
    }

    private sealed class Options(string folder) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(new() { ["build_property.RootNamespace"] = "Village", ["build_property.ProjectDir"] = folder });

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Values(Dictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => values.TryGetValue(key, out value);
    }
}
