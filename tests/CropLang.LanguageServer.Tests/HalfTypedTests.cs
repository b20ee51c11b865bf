using System.Text.Json.Nodes;
using CropLang.LanguageServer.Tests.Client;
using CsCheck;
using StreamJsonRpc;

namespace CropLang.LanguageServer.Tests;

/// <summary>Whatever the text, the server answers, and all that it points at lies within the text.</summary>
public class HalfTypedTests
{
    private static readonly string[] Features =
    [
        "completion", "hover", "definition", "references", "documentHighlight", "documentSymbol",
        "foldingRange", "semanticTokens/full", "formatting", "codeAction", "prepareRename", "rename",
    ];

    private static readonly string[] Scraps =
    [
        "", "", "{", "}", "(", ")", "[", "]", "\"", "`", "` `", "\n", "\r\n", ";", ",", ".", "..", ":", "#", "->",
        " is ", " in ", " of ", " each ", " same ", " from ", " years", "\nprefer ", "\nexpect ", "\ntree t {", "1e999", "-", "🌾", "e\u0301", "\0", "\uFFFE",
    ];

    public static TheoryData<string> Examples { get; } =
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.crop", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Repository.PathOf("examples"), path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_prefix_of_an_example(string example)
    {
        var (editor, name, text) = await Editor.StartOnExample(example);
        using var closing = editor;
        var turn = 0;
        foreach (var length in Enumerable.Range(1, text.Length).Where(length => !char.IsHighSurrogate(text[length - 1])))
        {
            // A comment is typed without waiting for answers. Elsewhere the features take turns, where a new token begins.
            var prefix = text[..length];
            var isNew = !char.IsLetterOrDigit(prefix[^1]) && !prefix.EndsWith("  ", StringComparison.Ordinal);
            if (prefix[(prefix.LastIndexOf('\n') + 1)..].Contains('#') && length < text.Length)
                await editor.Send(prefix, name);
            else
                await Survives(editor, name, prefix + "§", isNew ? [turn++ % 2 == 0 ? "completion" : Features[turn / 2 % Features.Length]] : []);
        }
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Seeded_edits_of_an_example(string example)
    {
        var (editor, name, text) = await Editor.StartOnExample(example);
        using var closing = editor;
        var random = new PCG(1, (ulong)text.Length);
        var code = Enumerable.Range(0, text.Length).Where(i => !text[(text.LastIndexOf('\n', Math.Max(0, i - 1)) + 1)..(i + 1)].Contains('#')).ToArray();
        var edits = Gen.Select(Gen.OneOfConst(code), Gen.Int[0, 8], Gen.OneOfConst(Scraps)).Array[1, 3];
        for (var round = 0; round < 12; round++)
        {
            var edited = edits.Generate(random, null, out _).OrderByDescending(edit => edit.Item1).Index().Aggregate(text, (current, edit) =>
                current[..edit.Item.Item1] + edit.Item.Item3 + (edit.Index == 0 ? "§" : "") + current[Math.Min(current.Length, edit.Item.Item1 + edit.Item.Item2)..]);
            await Survives(editor, name, edited, Features);
        }
    }

    [Fact]
    public async Task Brackets_nested_beyond_reason()
    {
        using var editor = await Editor.Start();
        await Survives(editor, Editor.Model, $"let x = {new string('(', 5000)}y§{new string(')', 5000)}\nlet z = {string.Join('+', Enumerable.Repeat("x", 5000))}", Features);
    }

    private static async Task Survives(Editor editor, string name, string marked, IEnumerable<string> features)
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
