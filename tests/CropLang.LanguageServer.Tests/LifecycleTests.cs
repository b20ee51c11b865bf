using System.Text.Json.Nodes;
using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

public class LifecycleTests
{
    [Theory]
    [InlineData("{}")]
    [InlineData("""{ "textDocument": {} }""")]
    [InlineData("""{ "textDocument": { "hover": {}, "completion": {} }, "workspace": {} }""")]
    public async Task A_client_that_declares_little_is_offered_every_feature(string capabilities)
    {
        using var editor = await Editor.Start(JsonNode.Parse(capabilities)!);

        string[] features =
            ["completion", "hover", "definition", "references", "documentHighlight", "rename", "documentSymbol", "foldingRange", "semanticTokens", "documentFormatting", "codeAction"];
        Assert.All(features, feature => Assert.NotNull(editor.Offered[feature + "Provider"]));
        Assert.Equal(1, (int)editor.Offered["textDocumentSync"]!["change"]!);
        Assert.Empty(await editor.Type(Farm.Text + "§"));
        Assert.All(await editor.List("completion"), item => Assert.DoesNotContain("${", (string)item["textEdit"]!["newText"]!));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Exit_ends_the_server_and_is_clean_only_after_shutdown(bool shutsDown)
    {
        using var editor = await Editor.Start();
        if (shutsDown)
            await editor.Client.Request("shutdown", null);
        await editor.Client.Notify("exit", null);

        Assert.Equal(shutsDown, await editor.Server.WaitAsync(LspClient.Patience));
    }

    [Fact]
    public async Task The_server_ends_when_the_editor_goes_away()
    {
        var editor = await Editor.Start();
        editor.Dispose();

        Assert.False(await editor.Server.WaitAsync(LspClient.Patience));
    }

    [Fact]
    public async Task A_document_that_is_not_saved_yet_is_checked()
    {
        using var editor = await Editor.Start();
        var version = await editor.Client.Open("untitled:Untitled-1", Farm.With("maximize total(area", "maximize total(aera"));

        Assert.Contains("'aera'", (string)Assert.Single(await editor.Client.Diagnostics("untitled:Untitled-1", version))!["message"]!);
    }

    [Fact]
    public async Task A_request_about_a_closed_document_has_an_empty_answer()
    {
        using var editor = await Farm.Start();
        await editor.PointAt("3 * ne§ed");
        await editor.Close(Editor.Model);

        Assert.Null(await editor.Ask("hover"));
    }
}
