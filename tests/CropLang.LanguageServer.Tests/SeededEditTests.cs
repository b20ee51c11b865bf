using CropLang.LanguageServer.Tests.Client;
using CsCheck;
using static CropLang.LanguageServer.Tests.HalfTyped;

namespace CropLang.LanguageServer.Tests;

public class SeededEditTests
{
    private static readonly string[] Scraps =
    [
        "", "", "{", "}", "(", ")", "[", "]", "\"", "`", "` `", "\n", "\r\n", ";", ",", ".", "..", ":", "#", "->",
        " is ", " in ", " of ", " each ", " same ", " from ", " years", "\nprefer ", "\nexpect ", "\ntree t {", "1e999", "-", "🌾", "e\u0301", "\0", "\uFFFE",
    ];

    [Theory]
    [MemberData(nameof(Examples), MemberType = typeof(HalfTyped))]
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
            await Survives(editor, name, edited, Requests);
        }
    }

    [Fact]
    public async Task Brackets_nested_beyond_reason()
    {
        using var editor = await Editor.Start();
        await Survives(editor, Editor.Model, $"let x = {new string('(', 5000)}y§{new string(')', 5000)}\nlet z = {string.Join('+', Enumerable.Repeat("x", 5000))}", Requests);
    }
}
