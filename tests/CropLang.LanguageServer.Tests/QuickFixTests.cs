using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class QuickFixTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    [Theory]
    [InlineData("demand rice", "demand Ri§ce", "Change to 'rice'")]
    [InlineData("* yield", "* yei§ld", "Change to 'yield'")]
    [InlineData("same family", "same fami§liy", "Change to 'family'")]
    [InlineData("maximize total", "maximize totl§", "Change to 'total'")]
    [InlineData("maximize", "§maximise", "Change to 'maximize'")]
    [InlineData("step", "st§pe", "Change to 'step'")]
    [InlineData("adjacent north", "adjacent n§orht", "Change to 'north'")]
    [InlineData("soil is \"clay\"", "soil =§= \"clay\"", "Change to 'is'")]
    [InlineData("soil \"sand\"", "soil sa§nd", "Write it as the text \"sand\"")]
    public async Task A_slip_is_undone(string right, string wrong, string title)
    {
        Assert.NotEmpty(await shared.Editor.Type(Farm.With(right, wrong)));

        Assert.Equal(Farm.Text, (await Fixed(shared.Editor, title))[Editor.Model]);
    }

    [Fact]
    public async Task A_warning_can_be_ignored_in_place()
    {
        var unused = Assert.Single(await shared.Editor.Type(Farm.Text + "let sp§are = 1"))!;
        Assert.Equal(1, (int)unused["tags"]![0]!);

        Assert.Empty(await shared.Editor.Type((await Fixed(shared.Editor, "Ignore CROP0605"))[Editor.Model]));
    }

    [Fact]
    public async Task What_a_model_lacks_can_be_added_piece_by_piece()
    {
        var text = "";
        for (var i = 0; i < 3; i++)
        {
            Assert.Contains("CROP0208", (await shared.Editor.Type("§" + text)).ToJsonString());
            text = (await Fixed(shared.Editor, "Add: "))[Editor.Model];
        }

        Assert.DoesNotContain(await shared.Editor.Type(text), diagnostic => (int)diagnostic!["severity"]! == 1);
    }

    [Fact]
    public async Task A_misspelt_name_in_a_table_is_fixed_there()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));
        var right = editor.TextOf("fields.csv");
        await editor.Type(right.Replace("wheat potato barley", "wheat pot§atoe barley", StringComparison.Ordinal), "fields.csv");

        Assert.Equal(right, (await Fixed(editor, "Change to 'potato'"))["fields.csv"]);
    }

    private static async Task<Dictionary<string, string>> Fixed(Editor editor, string title) =>
        editor.EditedFiles(Assert.Single(await editor.List("codeAction"), action => ((string)action["title"]!).StartsWith(title, StringComparison.Ordinal))["edit"]);
}
