namespace CropLang.Cli.Tests.Planning;

public class SweepTests : TwoFields
{
    [Fact]
    public void Each_value_gets_a_row_in_every_form()
    {
        var outcome = Sweep("need=0,3,6,10", "--json", "-o", Folder.PathOf("rows.csv"));

        Assert.Equal(0, outcome.Code);
        Assert.Equal([21, 19, 17, null], Json(outcome)["rows"]!.AsArray().Select(row => (double?)row!["objective"]));
        Assert.Matches("^need,status,objective,.*\n0,optimal,21,.*\n3,optimal,19,.*\n6,optimal,17,.*\n10,infeasible,,", Folder.Read("rows.csv"));
        Assert.Matches(@"6 +optimal +17", Sweep("need=6").Out);
    }

    [Theory]
    [InlineData("need=10,11", 3)]
    [InlineData("need=3,many", 1)]
    [InlineData("need=3,,4", 2)]
    [InlineData("ned=3", 2)]
    public void The_exit_code_tells_the_worst(string values, int code) => Assert.Equal(code, Sweep(values).Code);

    [Fact]
    public void A_value_never_becomes_a_formula() => Assert.Contains("\n'=1+1,error,", Sweep("need==1+1", "--format", "csv").Out, StringComparison.Ordinal);

    private Outcome Sweep(string values, params string[] flags) => Crop.Run(["sweep", Model, "--set", values, "--pricing", "interpreted", "--threads", "1", .. flags]);
}
