using CropLang.Compiler.Names;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Tests.Client;
using CropLang.LanguageServer.Workspaces;
using StreamJsonRpc;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Tests;

/// <summary>The names that the binder records, on the models of the repository.</summary>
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
            var known = CropModel.NamesIn(graph.ModelsOf(path, FileView.Disk)[0], File.ReadAllBytes).In(path)
                .Where(name => name.Symbol.Kind != NameKind.Unknown).Select(name => name.Location.Start).ToHashSet();
            var missed = FileView.Disk.TokensOf(path)!.Tokens.Where(token => token.Type is NAME or QUOTED_NAME && !known.Contains(token.Location.Start));
            Assert.Empty(missed.Select(token => $"{token.Location} {token.Text}"));
        }
    }

    [Theory]
    [MemberData(nameof(HalfTyped.Examples), MemberType = typeof(HalfTyped))]
    public void A_wrong_word_in_any_statement_hides_no_name(string example)
    {
        var path = Repository.PathOf($"examples/{example}");
        var file = FileView.Disk.TokensOf(path)!;
        static bool IsName(Token token) => token.Type is NAME or QUOTED_NAME;
        var lines = file.Statements.SelectMany(statement => statement.Entries.Prepend(statement.Head));
        var words = lines.SelectMany(line => line.Where(IsName).Take(2)).Select(word => word.Location);
        foreach (var word in words)
        {
            var text = file.Source.Text.Remove(word.Start, word.Length).Insert(word.Start, new string('q', word.Length));
            var names = CropModel.NamesIn(path, FileView.Disk.With(path, text).Read).In(path);

            var missed = file.Tokens.Where(IsName).Select(token => token.Location)
                .ExceptBy(names.Select(name => name.Location.Start), at => at.Start);
            Assert.Empty(missed.Select(at => $"{at.Written} at {at}, with {word.Written} misspelt at {word}"));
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
        var names = CropModel.NamesIn(editor.PathOf(model), File.ReadAllBytes).In(editor.PathOf(file));
        foreach (var name in names.Where(name => name.Symbol.IsUsers).DistinctBy(name => name.Symbol))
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
