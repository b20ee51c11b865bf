using System.Text;
using System.Text.RegularExpressions;
using CropLang.LanguageServer.Tests.Client;
using StreamJsonRpc;

namespace CropLang.LanguageServer.Tests;

public class RenameTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    [Theory]
    [InlineData("demand ri§ce", @"\brice\b", "paddy", "paddy")]
    [InlineData("[be§an]", @"\bbean\b", "broad bean", "`broad bean`")]
    [InlineData("3 * ne§ed", @"\bneed\b", "if", "`if`")]
    [InlineData("state a§ge", @"\bage\b", "run", "run")]
    [InlineData("sow w§et", @"\bwet\b", "rainy", "rainy")]
    [InlineData("same fam§ily", @"\bfamily\b", "kin", "kin")]
    [InlineData("plots b§ed", @"\bbed", "strip", "strip")]
    public async Task Every_use_follows(string piece, string pattern, string name, string written)
    {
        var editor = await shared.FarmAt(piece);

        Assert.Matches(pattern, editor.Covered((await editor.Ask("prepareRename"))!["range"]!));
        var renamed = editor.EditedFiles(await editor.Ask("rename", name))[Editor.Model];
        Assert.Equal(Regex.Replace(Farm.Text, pattern, written), renamed);
        Assert.Empty(await editor.Type(renamed));
    }

    [Theory]
    [InlineData("apple")]
    [InlineData("shade")]
    [InlineData("cost")]
    [InlineData("fine")]
    public async Task Trees_preferences_and_expectations_follow(string name)
    {
        const string Orchard = """
            calendar { periods 2 }
            plots cell { grid 2 by 2 }
            param fine = 3
            tree apple { cost fine; zone shade in 1..fine - 1: ["xT"] }
            crop leek { yield if shade then 1 else 2 }
            prefer forbid leek when shade weight fine
            expect trees(tree.cost + apple.cost of apple) <= fine
            maximize total(yield) - trees(cost)
            """;
        await shared.Editor.Send(Orchard.Insert(Orchard.LastIndexOf(name, StringComparison.Ordinal), "§"));

        Assert.Equal(Orchard.Replace(name, "other", StringComparison.Ordinal), shared.Editor.EditedFiles(await shared.Editor.Ask("rename", "other"))[Editor.Model]);
    }

    [Theory]
    [InlineData("demand ri§ce", "bean", "already used at farm.crop:12")]
    [InlineData("demand ri§ce", "clay", "already used at farm.crop:15")]
    [InlineData("demand ri§ce", "bed2", "already used")]
    [InlineData("3 * ne§ed", "soil", "already used")]
    [InlineData("3 * ne§ed", "march", "built-in")]
    [InlineData("3 * ne§ed", "a`b", "begins with a letter")]
    [InlineData("area * yi§eld", "harvest", "built-in")]
    [InlineData("when cr§op", "x", "built-in")]
    [InlineData("[bed§1]", "x", "one of the plots 'bed'")]
    [InlineData("§forbid", "x", "Only a name")]
    public async Task A_rename_that_would_change_the_meaning_is_refused(string piece, string name, string reason) =>
        Assert.Contains(reason, await Refusal(await shared.FarmAt(piece), name));

    [Theory]
    [InlineData("forbid be§an when previous is \"bean\"", "also stands at farm.crop:25")]
    [InlineData("forbid be§an\nforbid rice when (previous is bean", "Fix the error at farm.crop:26")]
    public async Task So_is_one_that_might_miss_a_use(string line, string reason)
    {
        await shared.Editor.Send(Farm.Text + line);

        Assert.Contains(reason, await Refusal(shared.Editor, "pea"));
    }

    [Theory]
    [InlineData("from rape§seed", "rapeseed", 4)]
    [InlineData("area * lab§our", "labour", 2)]
    public async Task Tables_are_edited_too(string piece, string name, int files)
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));
        await editor.PointAt(piece);

        var edited = editor.EditedFiles(await editor.Ask("rename", "colza"));
        Assert.Equal(files, edited.Count);
        Assert.All(edited, file => Assert.Equal(Regex.Replace(editor.TextOf(file.Key), $"(?<!#.*){name}", "colza"), file.Value));
    }

    [Fact]
    public async Task A_name_that_a_table_could_not_hold_or_a_table_that_cannot_be_edited_stops_it()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));
        await editor.PointAt("from rape§seed");
        Assert.Contains("would break fields.csv:2", await Refusal(editor, "oilseed rape"));

        await File.WriteAllTextAsync(editor.PathOf("precrop.csv"), editor.TextOf("precrop.csv"), Encoding.Unicode);
        Assert.Contains("also stands in precrop.csv", await Refusal(editor, "colza"));
    }

    [Fact]
    public async Task A_table_that_the_editor_has_decoded_wrongly_is_read_from_disk_and_left_alone()
    {
        using var editor = await Editor.Start();
        await File.WriteAllTextAsync(editor.PathOf("c.csv"), "name,yield\nmaïs,1\npea,2\n", Encoding.Latin1);
        await editor.Send(editor.TextOf("c.csv"), "c.csv");

        Assert.Empty(await editor.Type("calendar { periods 1 }\nplot p\ncrops from \"c.csv\"\nmaximize total(yield of [maïs, p§ea])"));
        Assert.Contains("also stands in c.csv", await Refusal(editor, "bean"));
    }

    [Fact]
    public async Task Headings_and_keys_follow_however_they_are_spelt()
    {
        using var editor = await Editor.Start(("crops.csv", "Crop;Hand work (h/ha)\nsweet_pea;2,5\n"), ("t.csv", "Crop,a\nSweet pea,1\n"));
        await editor.Type("crops from \"crops.csv\"\ntable t from \"t.csv\"\nforbid sweet_pea when hand_work > t[crop, \"a\"]");

        await editor.PointAt("hand§_work");
        Assert.Equal("Crop;labour (h/ha)\nsweet_pea;2,5\n", editor.EditedFiles(await editor.Ask("rename", "labour"))["crops.csv"]);
        await editor.PointAt("sweet§_pea");
        Assert.Equal("Crop,a\nvetch,1\n", editor.EditedFiles(await editor.Ask("rename", "vetch"))["t.csv"]);
    }

    [Fact]
    public async Task A_name_from_a_map_is_found_there_but_not_renamed()
    {
        using var editor = await Editor.Start(("f.geojson", """
            { "type": "FeatureCollection", "features": [{ "type": "Feature",
              "properties": { "name": "north" },
              "geometry": { "type": "Polygon", "coordinates": [[[10, 50], [10.001, 50], [10, 50.001], [10, 50]]] } }] }
            """));
        await editor.Type("plots from \"f.geojson\"\nlet x = no§rth.area");

        Assert.Equal("f.geojson:2 north", editor.Show(Assert.Single(await editor.List("definition"))));
        Assert.Contains("also stands in f.geojson", await Refusal(editor, "south"));
    }

    [Fact]
    public async Task Models_that_share_a_file_are_renamed_together()
    {
        const string Reader = "crop rice\ntable t from \"t.csv\"\n";
        using var editor = await Editor.Start(("t.csv", "key,\"rice\"\na,1\n"), (Editor.Model, Reader), ("b.crop", Reader), ("apart.crop", "crop rice"));
        await editor.PointAt("crop r§ice");

        var edited = editor.EditedFiles(await editor.Ask("rename", "paddy"));
        Assert.Equal(["b.crop", "farm.crop", "t.csv"], edited.Keys.Order());
        Assert.Equal("key,\"paddy\"\na,1\n", edited["t.csv"]);

        editor.Write("c.crop", "table t from \"t.csv\"\nlet x = t[\"a\", \"rice\"]");
        Assert.Contains("mean different things", await Refusal(editor, "paddy"));
    }

    private static async Task<string> Refusal(Editor editor, string name) => (await Assert.ThrowsAsync<RemoteInvocationException>(() => editor.Ask("rename", name))).Message;
}
