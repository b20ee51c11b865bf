using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class DiagnosticTests
{
    private const string Crops = "crop rice { yield 3 - age }\n";
    private const string Importer = "import \"parts/crops.crop\"\ncalendar { periods 2 }\nparam age = 1\nplot p\nmaximize total(yield)\n";

    [Fact]
    public async Task They_come_and_go_as_the_text_changes()
    {
        using var editor = await Farm.Start();
        Assert.Empty(await editor.Type(Farm.Text));

        var error = Assert.Single(await editor.Type(Farm.With("family \"grass\"; sow wet", "family \"🌾\"; sow wett").ReplaceLineEndings("\r\n")))!;
        Assert.Equal(("CROP0201", 1, "wett"), ((string)error["code"]!, (int)error["severity"]!, editor.Covered(error["range"]!)));
        Assert.Equal("unknown name 'wett'\nhint: did you mean 'wet'?", (string)error["message"]!);

        Assert.Empty(await editor.Type(Farm.Text));
    }

    [Fact]
    public async Task Errors_that_only_lowering_finds_and_warnings_are_shown()
    {
        using var editor = await Farm.Start();

        Assert.Contains("bean", (string)Assert.Single(await editor.Type(Farm.With(", bean: 2", "")))!["message"]!);
        Assert.Contains(await editor.Type(Farm.With("sow wet", "sow wet; year 1").Replace("3 - age", "3 - age + year", StringComparison.Ordinal)), warning => (int)warning!["severity"]! == 2);
    }

    [Fact]
    public async Task An_error_in_a_table_is_shown_in_it_and_on_its_path_until_the_disk_changes()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));
        var fields = editor.TextOf("fields.csv");
        editor.Write("fields.csv", fields.Replace("8.2", "big", StringComparison.Ordinal));

        var onPath = Assert.Single(await editor.Type(editor.TextOf(Editor.Model)))!;
        Assert.Equal("\"fields.csv\"", editor.Covered(onPath["range"]!));
        Assert.Equal("fields.csv:3 big", editor.Show(onPath["relatedInformation"]![0]!["location"]!));
        Assert.Equal("big", editor.Covered((await editor.Diagnostics("fields.csv", 1))[0]!["range"]!, "fields.csv"));

        editor.Write("fields.csv", fields);
        await editor.Client.Notify("workspace/didChangeWatchedFiles", new { changes = new[] { new { uri = editor.UriOf("fields.csv"), type = 2 } } });
        Assert.Empty(await editor.Diagnostics("fields.csv", 0));
        Assert.Empty(await editor.Diagnostics(Editor.Model, 0));
    }

    [Fact]
    public async Task A_table_is_checked_as_it_is_typed_and_the_disk_counts_again_once_it_is_closed()
    {
        using var editor = await Editor.Start(Editor.Example("arable-farm"));

        var error = Assert.Single(await editor.Type(editor.TextOf("fields.csv").Replace("potato barley", "potatoe barley", StringComparison.Ordinal), "fields.csv"))!;
        Assert.Contains("potatoe", (string)error["message"]!);

        await editor.Close("fields.csv");
        Assert.Empty(await editor.Diagnostics("fields.csv", 0));
    }

    [Fact]
    public async Task An_imported_file_is_checked_through_a_model_that_is_not_open()
    {
        using var editor = await Editor.Start((Editor.Model, Importer), ("parts/crops.crop", Crops));

        Assert.Empty(await editor.Type(Crops, "parts/crops.crop"));
        var error = Assert.Single(await editor.Type(Crops + "forbid rize\n", "parts/crops.crop"))!;
        Assert.Equal("rize", editor.Covered(error["range"]!, "parts/crops.crop"));
    }

    [Fact]
    public async Task An_import_that_is_typed_or_removed_changes_how_the_other_file_is_checked()
    {
        using var editor = await Editor.Start();
        Assert.Equal(2, (await editor.Type(Crops, "parts/crops.crop")).Count);

        Assert.Empty(await editor.Type(Importer));
        Assert.Empty(await editor.Diagnostics("parts/crops.crop", 0));

        await editor.Type(Farm.Text);
        Assert.Contains("no calendar", (await editor.Diagnostics("parts/crops.crop", 2)).ToJsonString());
    }

    [Fact]
    public async Task An_edit_overtakes_a_long_compilation_and_the_hover_that_waits_for_it()
    {
        using var editor = await Editor.Start();
        await editor.Send("calendar { periods 20000 }\nplot p\ncrop a\nst§ate s in 0..20000 { when crop is a -> s + 1 }\nmaximize total(s)");
        var hover = editor.Ask("hover");

        Assert.Empty(await editor.Type(Farm.Text));
        Assert.IsNotType<TimeoutException>(await Record.ExceptionAsync(() => hover));
    }

    [Fact]
    public async Task Files_that_import_each_other_or_what_is_no_file_get_a_located_error()
    {
        using var editor = await Editor.Start(("other.crop", "import \"farm.crop\"\n"), ("folder/x.txt", ""));

        Assert.Contains("imports itself", (await editor.Type(Farm.Text + "import \"other.crop\"\n")).ToJsonString());
        foreach (var path in new[] { "\"missing.crop\"", "\"folder\"", "\"\"" })
            Assert.Equal(path, editor.Covered(Assert.Single(await editor.Type($"{Farm.Text}import {path}\n"))!["range"]!));
    }
}
