using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class StructureTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    private Editor Editor => shared.Editor;

    [Fact]
    public async Task The_outline_lists_statements_and_their_lines_even_when_half_typed()
    {
        await Editor.Send("model \"Farm\"\ncrops from \"c.csv\"\ncrop `sweet pea` { sow march; yield\nwait 2 between  # soon\nnonsense");
        var symbols = await Editor.List("documentSymbol");

        Assert.Equal(["Farm", "c.csv", "sweet pea", "wait 2 between"], symbols.Select(symbol => (string)symbol["name"]!));
        Assert.Equal("crop `sweet pea` { sow march; yield", Editor.Covered(symbols[2]["range"]!));
        Assert.Equal(["sow", "yield"], symbols[2]["children"]!.AsArray().Select(child => (string)child!["name"]!));
    }

    [Fact]
    public async Task Blocks_lists_and_comments_fold()
    {
        await Editor.Send("# a\n# b\ncrop x { # c\n  yield [\n    1,\n  ][1]\n}\nplot p { area 1 }\n");

        Assert.Equal([(0, 1), (2, 5), (3, 4)], (await Editor.List("foldingRange")).Select(fold => ((int)fold["startLine"]!, (int)fold["endLine"]!)));
    }

    [Fact]
    public async Task Semantic_tokens_tell_names_from_keywords()
    {
        const string Text = "param years = 2 # 🌾\ncrop plot { note \"🌾\"; duration years years }\nforbid plot when month is may";
        await Editor.Send(Text);
        var legend = Editor.Offered["semanticTokensProvider"]!["legend"]!["tokenTypes"]!;

        var (line, column, found) = (0, 0, new List<string>());
        foreach (var token in (await Editor.Ask("semanticTokens/full"))!["data"]!.AsArray().Select(number => (int)number!).Chunk(5))
        {
            (line, column) = (line + token[0], token[1] + (token[0] == 0 ? column : 0));
            found.Add($"{Text.Split('\n')[line].Substring(column, token[2])}={legend[token[3]]}");
        }

        Assert.Equal(
            "param=keyword years=parameter 2=number # 🌾=comment crop=keyword plot=class note=property \"🌾\"=string duration=property years=parameter years=keyword "
            + "forbid=keyword plot=class when=keyword month=variable is=keyword may=enumMember",
            string.Join(' ', found));
    }

    [Fact]
    public async Task Formatting_is_that_of_crop_fmt_and_leaves_broken_text_alone()
    {
        await Editor.Send("crop   rice{yield 1+2}\n");
        Assert.Equal("crop rice { yield 1 + 2 }\n", Editor.Edited(await Editor.List("formatting")));

        await Editor.Send("crop   rice{yield 1+\n");
        Assert.Empty(await Editor.List("formatting"));
    }
}
