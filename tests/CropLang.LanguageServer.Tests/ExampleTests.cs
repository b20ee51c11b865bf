using CropLang.LanguageServer.Names;
using CropLang.LanguageServer.Tests.Client;
using CropLang.LanguageServer.Workspaces;
using StreamJsonRpc;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Tests;

/// <summary>The server resolves names on its own, from syntax. These hold it to what the compiler makes of them.</summary>
public class ExampleTests
{
    [Fact]
    public void Every_name_in_every_model_of_the_repository_has_a_meaning()
    {
        string[] folders = [Repository.PathOf("examples"), Repository.PathOf("tests/cases")];
        var graph = new FileGraph();
        graph.Scan(folders, FileView.Disk);
        foreach (var path in folders.SelectMany(folder => Directory.GetFiles(folder, "*.crop", SearchOption.AllDirectories)))
        {
            var known = NameIndex.Of(graph.ModelsOf(path, FileView.Disk)[0], File.ReadAllBytes).In(path)
                .Where(name => name.Symbol.Kind != Kind.Unknown).Select(name => name.Location.Start).ToHashSet();
            var missed = FileView.Disk.TokensOf(path)!.Tokens.Where(token => token.Type is NAME or QUOTED_NAME && !known.Contains(token.Location.Start));
            Assert.Empty(missed.Select(token => $"{token.Location} {token.Text}"));
        }
    }

    [Theory]
    [InlineData("mixed-farm.crop", "mixed-farm.crop")]
    [InlineData("plot-size.crop", "plot-size.crop")]
    [InlineData("arable-farm/farm.crop", "farm.crop")]
    [InlineData("brook-farm/farm.crop", "farm.crop")]
    [InlineData("orchard/apples-and-vegetables.crop", "balanced.crop")]
    public async Task No_rename_changes_the_lowered_model(string example, string model)
    {
        var (editor, file, text) = await Editor.StartOnExample(example);
        using var closing = editor;
        var (before, renamed) = (Numbers(editor, model, []), 0);
        foreach (var name in NameIndex.Of(editor.PathOf(model), File.ReadAllBytes).In(editor.PathOf(file)).Where(name => name.Symbol.IsUsers).DistinctBy(name => name.Symbol))
        {
            await editor.Send(text.Insert(name.Location.Start, "§"), file);
            try
            {
                Assert.Equal(before, Numbers(editor, model, editor.EditedFiles(await editor.Ask("rename"))));
                renamed++;
            }
            catch (RemoteInvocationException refusal)
            {
                Assert.Matches("built-in|cannot be edited safely|one of the plots", refusal.Message);
            }
        }

        Assert.NotEqual(0, renamed);
    }

    private static double[] Numbers(Editor editor, string file, Dictionary<string, string> edited)
    {
        var files = edited.Aggregate(FileView.Disk, (view, each) => view.With(editor.PathOf(each.Key), each.Value));
        var model = Models.Compile(editor.PathOf(file), files.Options).Lowered;
        return [.. model.Classes.SelectMany(plots => plots.Costs.Append(plots.Graph.Arcs.Length)), .. model.Rows.SelectMany(row => new[] { row.Lower, row.Upper }), model.Conflicts.Count];
    }
}
