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
}
