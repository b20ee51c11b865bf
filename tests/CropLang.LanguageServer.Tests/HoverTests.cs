using CropLang.Compiler.Syntax.Generated;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class HoverTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    [Theory]
    [InlineData("3 * ne§ed", "param need = 2", "tonnes a season", "Value: 2")]
    [InlineData("forbid leg§umes", "crops where family", @"Value: \[bean\]")]
    [InlineData("demand ri§ce", "crop rice {", "Yields are in t/ha.", "1 period (180 days)", "sown in periods 1, 3")]
    [InlineData("[be§an]", "Yields are in t/ha.")]
    [InlineData("area * yi§eld", "crop attribute", "rice: 3 - age", "for each unit of `area`", "t/ha")]
    [InlineData("in we§t:", "season wet", "periods 1, 3")]
    [InlineData("[bed§1]", "plots bed", "Area 1. Beside north.")]
    [InlineData("3 - a§ge", "state age in 0..2", "before the update", "3 values")]
    [InlineData("17§0 days", "1 period (180 days)")]
    [InlineData("when cr§op", "planting at hand")]
    [InlineData("maximize to§tal", "plantings that start")]
    [InlineData("st§ep", "length of one period")]
    [InlineData("cal§endar", "4 periods (720 days)")]
    [InlineData("req§uire", "**Cost:** 2 rows.")]
    [InlineData("dem§and", "**Cost:** 2 rows.")]
    [InlineData("sep§arate", "**Cost:** 8 rows.")]
    [InlineData("st§ate", "a state with 3 values")]
    public async Task It_tells_the_meaning_the_unit_and_the_cost(string piece, params string[] expected)
    {
        var text = await Hover(await shared.FarmAt(piece));

        Assert.All(expected, part => Assert.Contains(part, text));
    }

    [Fact]
    public async Task A_rule_in_the_graph_is_compared_with_the_model_without_it()
    {
        const string Model = "calendar { periods 6 }\ncrop a\ncrop b\nplot p\nmaximize total(1)\n";
        var (with, without) = (Models.Compile(Model + "wait 2 between same crop").Lowered.Graphs[0], Models.Compile(Model).Lowered.Graphs[0]);
        await shared.Editor.Send(Model + "wa§it 2 between same crop");

        Assert.True(with.NodeCount > without.NodeCount);
        Assert.Contains($"{with.NodeCount} states and {with.Arcs.Length} arcs; without this rule, {without.NodeCount} states and {without.Arcs.Length} arcs", await Hover(shared.Editor));
    }

    [Theory]
    [InlineData("pre§fer each period: total(area) <= 1 weight 5", "**Cost:** 4 rows.")]
    [InlineData("prefer inc§lude bean weight 5", "**Cost:** 3 rows.")]
    [InlineData("prefer wait 2 between rice wei§ght 5", "without this rule")]
    [InlineData("plots cell { grid 2 by 3 }\ntree ap§ple { where column > 1 }", "May stand on 4 plots.")]
    public async Task Preferences_and_trees_have_their_figures_too(string lines, string expected)
    {
        await shared.Editor.Send(Farm.Text + lines);

        Assert.Contains(expected, await Hover(shared.Editor));
    }

    [Fact]
    public async Task A_name_is_explained_while_the_model_has_errors_and_comments_stay_text()
    {
        await shared.Editor.Send("param need = 2 # ![x](y.png) <b>\nwait (\nlet x = ne§ed");

        Assert.Equal("```crop\nparam need = 2\n```\n\n" + @"!\[x\](y.png) \<b\>", await Hover(shared.Editor));
    }

    [Fact]
    public async Task A_name_from_a_table_shows_its_row_and_the_comment_on_the_table()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));

        await editor.PointAt("from rape§seed");
        Assert.Contains("crop rapeseed { yield 3.9; price 455;", await Hover(editor));
        await editor.PointAt("area * lab§our");
        Assert.Contains("labour (h/ha)", await Hover(editor));
    }

    [Fact]
    public async Task A_column_has_the_unit_of_its_heading()
    {
        shared.Editor.Write("crops.csv", "Crop,Labour (h/ha)\nrice,3\n");
        await shared.Editor.Send("crops from \"crops.csv\"\nminimize total(lab§our)");

        Assert.Contains("In h/ha.", await Hover(shared.Editor));
    }

    [Fact]
    public void Every_keyword_of_the_grammar_is_explained() => Assert.Equal(
        Enumerable.Range(CropLexer.AND, CropLexer.UNIT - CropLexer.AND).Select(type => CropLexer.DefaultVocabulary.GetLiteralName(type).Trim('\'')).Order(),
        Glossary.Keywords.Keys.Order());

    private static async Task<string> Hover(Editor editor) => (string)(await editor.Ask("hover"))!["contents"]!["value"]!;
}
