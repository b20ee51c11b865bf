using System.Text.Json.Nodes;

namespace CropLang.Cli.Tests.Planning;

public class ReplanTests : TwoFields
{
    private const string Saved = "plot,1,2\nnorth,rice,\nsouth,bean,\n";

    [Theory]
    [InlineData(19)]
    [InlineData(17, "periods=1")]
    [InlineData(13, "plots=north")]
    [InlineData(17, "plots=south periods=1..1")]
    [InlineData(7, "plots=north, south")]
    [InlineData(11, "plots=south", "periods=1")]
    public void What_is_kept_stays_and_the_rest_is_planned_anew(double objective, params string[] kept)
    {
        var plan = Folder.Write("plan.csv", Saved);

        var result = Json(Solve(["--json", "--start", plan, "-o", plan, .. kept.SelectMany(part => new[] { "--keep", part })]));

        Assert.Equal(("optimal", objective), ((string?)result["status"], (double)result["objective"]!));
        Assert.EndsWith($"Objective: {objective}\n", Crop.Run("verify", Model, plan).Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("periods 1..2", """[{"periods":[1,2]}]""", "periods=1..2")]
    [InlineData("plot north", """[{"plots":["north"],"periods":[1,2]}]""", "plots=north")]
    [InlineData(
        "plot south in period 2 and period 1", """[{"plots":["south"],"periods":[2]},{"periods":[1]}]""",
        "plots=south periods=2", "periods=1")]
    public void Every_output_says_what_an_optimum_assumes(string words, string json, params string[] kept)
    {
        var outcome = SolveAndSave(Saved, [.. kept.SelectMany(part => new[] { "--keep", part })]);

        var claim = $"no plan is better among those that keep {words}";
        Assert.Contains($"optimal: {claim}\n", outcome.Out, StringComparison.Ordinal);
        Assert.Contains($"\nKept       {words};", outcome.Out, StringComparison.Ordinal);
        Assert.Contains(claim, Folder.Read("new.html"), StringComparison.Ordinal);
        Assert.Equal(json, JsonNode.Parse(Folder.Read("new.json"))!["kept"]!.ToJsonString());
        Assert.Equal(0, Crop.Run("verify", Model, Folder.PathOf("new.json")).Code);
    }

    [Fact]
    public void Every_output_says_what_the_lack_of_a_plan_assumes()
    {
        var (code, output, error) = SolveAndSave("plot,1,2\nnorth,rice,rice\n", "--keep", "plots=north");

        Assert.Equal(3, code);
        Assert.Contains("infeasible: no plan meets all the rules and keeps plot north", output, StringComparison.Ordinal);
        Assert.Contains("there is no plan with --keep", error, StringComparison.Ordinal);
        Assert.Contains("all the rules and keeps plot north.", Folder.Read("new.html"), StringComparison.Ordinal);
        Assert.NotNull(JsonNode.Parse(Folder.Read("new.json"))!["kept"]);
    }

    [Fact]
    public void A_start_alone_assumes_nothing()
    {
        var outcome = SolveAndSave(Saved);

        Assert.Contains("optimal: no plan is better\n", outcome.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("Kept", outcome.Out + Folder.Read("new.html"), StringComparison.Ordinal);
        Assert.Null(JsonNode.Parse(Folder.Read("new.json"))!["kept"]);
    }

    [Fact]
    public void A_start_that_breaks_a_rule_is_only_a_guide()
    {
        var outcome = Solve("--json", "--start", Folder.Write("plan.csv", "plot,1,2\nnorth,rice,rice\n"));

        Assert.Equal((0, 19), (outcome.Code, (double)Json(outcome)["objective"]!));
        Assert.Contains("only a guide", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Keeping_what_breaks_a_rule_is_a_conflict()
    {
        var (code, output, _) = Solve("--start", Folder.Write("plan.csv", "plot,1,2\nnorth,rice,rice\n"), "--keep", "plots=north");

        Assert.Equal(3, code);
        Assert.Contains("farm.crop:6: wait 1 between rice", output, StringComparison.Ordinal);
        Assert.Contains("plan.csv:2", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plots=nort", "did you mean 'north'")]
    [InlineData("periods=1..3", "from 1 to 2")]
    [InlineData("periods=2..1", "backwards")]
    [InlineData("north", "--keep takes")]
    [InlineData("plots=north periods=first", "--keep takes")]
    public void A_slip_in_what_to_keep_exits_2(string part, string message)
    {
        var (code, _, error) = Solve("--start", Folder.Write("plan.csv", Saved), "--keep", part);

        Assert.Equal(2, code);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    private Outcome SolveAndSave(string start, params string[] flags) => Solve(
        ["--start", Folder.Write("plan.csv", start), "-o", Folder.PathOf("new.html"), "-o", Folder.PathOf("new.json"), .. flags]);
}
