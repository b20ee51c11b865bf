using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Cli.Tests.Planning;

public class InspectTests : TwoFields
{
    private static readonly string[] Names = ["<script>", "=1+1", "\"; //", "*/ x \\"];

    [Fact]
    public void Explain_says_where_each_rule_went() =>
        Assert.Matches(@"farm.crop:6: wait 1 between rice\n +in the graph[^$]*farm.crop:7: demand rice in 1: need\n +in the master", Crop.Run("explain", Model).Out);

    [Fact]
    public void Explain_lists_the_workers_that_apply()
    {
        var output = Crop.Run("explain", Model).Out;

        Assert.Contains("master: bounds by column generation", output, StringComparison.Ordinal);
        Assert.DoesNotContain("layouts:", output, StringComparison.Ordinal);
    }

    [Fact]
    public void Graph_draws_the_plot_that_is_asked_for()
    {
        Assert.StartsWith("digraph \"south\" {", Crop.Run("graph", Model, "--plot", "south").Out, StringComparison.Ordinal);
        Assert.Equal(2, Crop.Run("graph", Model, "--plot", "west").Code);
    }

    [Theory]
    [InlineData("m.mps", "ENDATA")]
    [InlineData("m.lp", "end")]
    public void Export_writes_a_whole_file(string name, string lastLine)
    {
        Assert.Equal(0, Crop.Run("export", Model, "-o", Folder.PathOf(name)).Code);
        Assert.Equal(lastLine, Folder.Read(name).TrimEnd().Split('\n')[^1].Trim());
    }

    [Theory]
    [InlineData("explain")]
    [InlineData("graph")]
    [InlineData("emit")]
    public void A_model_that_is_not_there_exits_1(string command)
    {
        var (code, output, error) = Crop.Run(command, Folder.PathOf("none.crop"));

        Assert.Equal((1, ""), (code, output));
        Assert.Contains("CROP0101", error, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text_in_DOT()
    {
        var dot = Crop.Run("graph", WithAwkwardNames()).Out;

        const string Quoted = @"""(?:[^""\\]|\\.)*""";
        var texts = Regex.Matches(dot, Quoted).Select(match => Regex.Unescape(match.Value[1..^1]));
        Assert.Subset(texts.ToHashSet(), Names.ToHashSet());
        Assert.DoesNotMatch(@"[""<+/*]", Regex.Replace(dot, Quoted, ""));
    }

    [Theory]
    [InlineData("m.mps", @"[^\w\s.'+-]")]
    [InlineData("m.lp", @"script>|1\+1|[""/*;]")]
    public void Names_cannot_break_an_exported_model(string name, string unwanted)
    {
        Assert.Equal(0, Crop.Run("export", WithAwkwardNames(), "-o", Folder.PathOf(name)).Code);
        Assert.DoesNotMatch(unwanted, Folder.Read(name));
    }

    [Fact]
    public void Names_do_not_reach_generated_code()
    {
        var code = Crop.Run("emit", WithAwkwardNames()).Out;

        Assert.Contains("class", code, StringComparison.Ordinal);
        Assert.DoesNotContain(CSharpSyntaxTree.ParseText(code).GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.All(Names, name => Assert.DoesNotContain(name, code, StringComparison.Ordinal));
    }

    [Fact]
    public void A_plan_with_such_names_is_saved_as_text_and_reads_back()
    {
        WithAwkwardNames();

        Assert.Equal(0, Solve("-o", Folder.PathOf("plan.csv"), "-o", Folder.PathOf("plan.html")).Code);

        Assert.Equal("The plan is valid. Objective: 4\n", Crop.Run("verify", Model, Folder.PathOf("plan.csv")).Out);
        Assert.DoesNotMatch("(^|,|\")=", Folder.Read("plan.csv"));
        Assert.DoesNotContain("<script>", Folder.Read("plan.html"), StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;", Folder.Read("plan.html"), StringComparison.Ordinal);
    }

    private string WithAwkwardNames() => Folder.Write(
        "farm.crop", "calendar { periods 1 }\ndemand crops: 1\nminimize land\n" + string.Concat(Names.Select(name => $"crop `{name}` {{ yield 1 }}\nplot `{name}` {{}}\n")));
}
