using System.Collections.Concurrent;

namespace CropLang.Tests.Support;

/// <summary>The <c>.crop</c> files of the checkout, by their paths from its root.</summary>
internal static class Samples
{
    private static readonly ConcurrentDictionary<string, Lazy<(string? Fingerprint, IReadOnlyList<Diagnostic>)>> Compilations = [];

    public static IReadOnlyList<string> Examples { get; } = [.. Under("examples"), .. Under("src/CropLang.Cli/Starters"), .. Under("tests/CropLang.Compiler.Tests/Robustness")];

    public static IReadOnlyList<string> All { get; } = [.. Examples, .. Under("tests/cases")];

    /// <summary>All but those that are only imported.</summary>
    public static IReadOnlyList<string> WholeModels { get; } = [.. All.Where(path => !All.Any(other => Imports(other, path)))];

    public static string Text(string path) => File.ReadAllText(Repository.PathOf(path));

    /// <summary>Compiles a sample once for all tests. The fingerprint is null if it has errors.</summary>
    public static (string? Fingerprint, IReadOnlyList<Diagnostic> Diagnostics) Compiled(string path) => Compilations.GetOrAdd(path, _ => new(() =>
    {
        var (model, diagnostics) = CropModel.Compile(Repository.PathOf(path));
        return (model is null ? null : Fingerprint.Of(model), diagnostics);
    })).Value;

    /// <summary>Options under which a sample has another text, and the files beside it are as they are.</summary>
    public static CompileOptions Replacing(string path, string text) => new()
    {
        ReadFile = file => file == Repository.PathOf(path) ? System.Text.Encoding.UTF8.GetBytes(text) : File.ReadAllBytes(file),
    };

    private static bool Imports(string model, string library) =>
        Path.GetDirectoryName(model) == Path.GetDirectoryName(library) && Text(model).Contains($"import \"{Path.GetFileName(library)}\"", StringComparison.Ordinal);

    private static IEnumerable<string> Under(string folder) =>
        Directory.GetFiles(Repository.PathOf(folder), "*.crop", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/')).Order(StringComparer.Ordinal);
}
