using System.Text.Json.Nodes;
using CropLang.LanguageServer.Tests.Client;
using StreamJsonRpc;

namespace CropLang.LanguageServer.Tests;

/// <summary>Whatever the text, the server answers, and all that it points at lies within the text.</summary>
internal static class HalfTyped
{
    public static readonly string[] Requests =
    [
        "completion", "hover", "definition", "references", "documentHighlight", "documentSymbol",
        "foldingRange", "semanticTokens/full", "formatting", "codeAction", "prepareRename", "rename",
    ];

    public static TheoryData<string> Examples { get; } =
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.crop", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Repository.PathOf("examples"), path))];

    public static async Task Survives(Editor editor, string name, string marked, IEnumerable<string> features)
    {
        var diagnostics = await editor.Type(marked, name);
        var lines = editor.TextOf(name).ReplaceLineEndings("\n").Split('\n');
        bool IsInside(JsonNode? position) => (int)position!["line"]! < lines.Length && (int)position["character"]! <= lines[(int)position["line"]!].Length;
        Assert.All(diagnostics, diagnostic => Assert.True(
            diagnostic!["code"] is not null && IsInside(diagnostic["range"]!["start"]) && IsInside(diagnostic["range"]!["end"]), $"{diagnostic} in:\n{marked}"));

        await Task.WhenAll(features.Select(async feature =>
        {
            var error = await Record.ExceptionAsync(() => editor.Ask(feature));
            var isRefusal = feature is "rename" or "prepareRename" && error is RemoteInvocationException { ErrorCode: -32803 };
            Assert.True(error is null || isRefusal, $"{feature}: {error?.Message} in:\n{marked}");
        }));
    }
}
