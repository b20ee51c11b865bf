using CropLang.Compiler.Data;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>The server knows each file by its full path.</summary>
internal static class Paths
{
    public static IReadOnlyList<string> TextData { get; } = [".csv", ".tsv", ".geojson"];

    public static IReadOnlyList<string> Data { get; } = [.. TextData, ".json", ".xlsx"];

    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>A document that is not a file yet gets a path where no file is.</summary>
    public static string Of(DocumentUri uri) => uri.Scheme == "file"
        ? Full(uri.GetFileSystemPath())
        : Full($"/{uri.Scheme}-documents/{Uri.EscapeDataString(uri.Path)}");

    public static string Full(string path) =>
        path.Length == 0 || path.Contains('\0') ? path : Path.GetFullPath(WithoutSheet(path));

    /// <summary>The file that a path in a model means.</summary>
    public static string Named(Token path) => Full(TextFiles.Resolve(path.Location.Source.Path, path.Name));

    public static bool IsData(string path) =>
        Data.Contains(Path.GetExtension(WithoutSheet(path)), StringComparer.OrdinalIgnoreCase);

    public static bool IsWorkbook(string path) =>
        WithoutSheet(path).EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    public static bool AreSame(string a, string b) => Comparer.Equals(Full(a), Full(b));

    private static string WithoutSheet(string path)
    {
        var mark = path.IndexOf(".xlsx#", StringComparison.OrdinalIgnoreCase);
        return mark >= 0 ? path[..(mark + ".xlsx".Length)] : path;
    }
}
