using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class NavigationTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    [Theory]
    [InlineData("3 * need§", "farm.crop:2 need")]
    [InlineData("{ §rice: 1", "farm.crop:11 rice")]
    [InlineData("sow w§et", "farm.crop:1 wet")]
    [InlineData("; a§ge 1", "farm.crop:5 age")]
    [InlineData("[be§d1]", "farm.crop:16 bed")]
    [InlineData("same fam§ily", "farm.crop:11 family", "farm.crop:12 family")]
    [InlineData("when cr§op")]
    public async Task A_name_leads_to_its_definition(string piece, params string[] expected) =>
        Assert.Equal(expected, await Places(await shared.FarmAt(piece), "definition"));

    [Fact]
    public async Task One_word_may_be_a_param_and_an_attribute()
    {
        await shared.Editor.Send("param area = 2\nplot p { area ar§ea }\nlet x = p.area");

        Assert.Equal(["farm.crop:1 area", "farm.crop:2 area"], await Places(shared.Editor, "references"));
        Assert.Equal([(0, 6, 3), (1, 14, 2)], (await shared.Editor.List("documentHighlight"))
            .Select(mark => ((int)mark["range"]!["start"]!["line"]!, (int)mark["range"]!["start"]!["character"]!, (int)mark["kind"]!)));
    }

    [Fact]
    public async Task A_slice_by_an_attribute_leads_to_it_even_if_a_built_in_has_its_name()
    {
        await shared.Editor.Send("crop rice { season \"wet\" }\nrequire each sea§son: total(1) <= 2");

        Assert.Equal(["farm.crop:1 season"], await Places(shared.Editor, "definition"));
    }

    [Fact]
    public async Task Definitions_and_references_reach_into_tables()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));

        await editor.PointAt("\"fie§lds.csv\"");
        Assert.Equal(["fields.csv:1"], await Places(editor, "definition"));
        await editor.PointAt("[§faba_bean");
        Assert.Equal(["crops.csv:8 faba_bean"], await Places(editor, "definition"));
        Assert.Equal(["crops.csv", "farm.crop", "fields.csv", "precrop.csv", "precrop.csv"], (await Places(editor, "references")).Select(place => place.Split(':')[0]));
    }

    [Fact]
    public async Task References_are_found_in_every_model_that_imports_the_name()
    {
        using var editor = await Editor.Start(
            ("crops.crop", "crop rice"), (Editor.Model, "import \"crops.crop\"\nforbid rice"), ("more/b.crop", "import \"../crops.crop\"\n\ninclude rice"), ("apart.crop", "crop rice"));
        await editor.PointAt("forbid r§ice");

        Assert.Equal(["crops.crop:1 rice", "farm.crop:2 rice", "more/b.crop:3 rice"], await Places(editor, "references"));
    }

    private static async Task<IEnumerable<string>> Places(Editor editor, string feature) => (await editor.List(feature)).Select(editor.Show).Order(StringComparer.Ordinal);
}
