using System.Collections.Immutable;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>The files at one moment: the editor's text where a file is open, else the disk's.</summary>
internal sealed record FileView(ImmutableDictionary<string, Document> Open)
{
    public static FileView Disk { get; } = new(ImmutableDictionary.Create<string, Document>(Paths.Comparer));

    public CompileOptions Options => new() { ReadFile = Read };

    public FileView With(Document document) => new(Open.SetItem(document.Path, document));

    public FileView With(string path, string text) => With(new Document(UriOf(path), null, text));

    public DocumentUri UriOf(string path) =>
        Open.GetValueOrDefault(Paths.Full(path))?.Uri ?? DocumentUri.FromFileSystemPath(Paths.Full(path));

    public byte[] Read(string path)
    {
        // Where the editor has taken a table for UTF-8 and failed, the compiler's own decoding of the disk is better.
        bool IsGarbled(Document open) => Paths.IsData(path) && open.Source.Text.Contains('\uFFFD');
        if (Open.TryGetValue(Paths.Full(path), out var document) && !IsGarbled(document))
            return document.Bytes;

        // A pipe or a device has no length, and reading one might never end.
        var file = new FileInfo(path);
        var isEmpty = file.Exists && ((FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file).Length == 0;
        return isEmpty ? [] : File.ReadAllBytes(path);
    }

    /// <summary>Null if the file cannot be read as text.</summary>
    public TokenFile? TokensOf(string path)
    {
        var tokens = Open.GetValueOrDefault(Paths.Full(path))?.Tokens;
        if (tokens is null)
            new DiagnosticBag().Try(() => tokens = new TokenFile(TextFiles.Read(path, Location.Of(path), Read)));
        return tokens;
    }
}
