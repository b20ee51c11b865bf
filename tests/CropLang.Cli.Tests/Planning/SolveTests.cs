namespace CropLang.Cli.Tests.Planning;

public class SolveTests : TwoFields
{
    [Fact]
    public void The_report_shows_the_plan_its_demands_and_the_proof()
    {
        var (code, output, _) = Solve();

        Assert.Equal(0, code);
        Assert.Matches(@"north +bean +rice\nsouth +rice +bean\n[^$]*3 / 3[^$]*optimal.*\nObjective  19 .*\nBound      19\nGap        0%", output);
    }

    [Fact]
    public void Every_saved_form_holds_the_plan_and_verifies()
    {
        var outcome = Solve("--json", "-o", Folder.PathOf("plan.json"), "-o", Folder.PathOf("plan.CSV"), "-o", Folder.PathOf("plan.html"));

        Assert.Equal((0, outcome.Out), (outcome.Code, Folder.Read("plan.json")));
        Assert.Equal("plot,1,2\nnorth,bean,rice\nsouth,rice,bean\n", Folder.Read("plan.CSV"));
        Assert.Contains("<dd>19</dd>", Folder.Read("plan.html"), StringComparison.Ordinal);
        Assert.All(["plan.json", "plan.CSV"], plan => Assert.Equal(new Outcome(0, "The plan is valid. Objective: 19\n", ""), Crop.Run("verify", Model, Folder.PathOf(plan))));
    }

    [Fact]
    public void The_sheet_has_the_separator_of_the_farms_own_tables()
    {
        Folder.Write("fields.csv", "name;area\nnorth;2,0\nsouth;1\n");

        Assert.Equal((0, "plot;1;2\nnorth;bean;rice\nsouth;rice;bean\n"), (Solve("-o", Folder.PathOf("plan.csv")).Code, Folder.Read("plan.csv")));
    }

    [Fact]
    public void A_plan_saved_as_a_workbook_verifies()
    {
        var plan = Folder.Write("plan.xlsx", Xlsx.Of(("Sheet1", [["plot", 1, 2], ["north", "rice", "bean"]])));

        Assert.Equal("The plan is valid. Objective: 10\n", Crop.Run("verify", Model, plan).Out);
    }

    [Theory]
    [InlineData("plan.csv", "plot;1;2\nnorth;rice;rice\n", "farm.crop:6:1: error CROP0502: on north, rice is sown in period 2")]
    [InlineData("plan.csv", "plot,1,2\nwest,rice,\n", "plan.csv:2:1: error CROP0207: unknown plot 'west'")]
    [InlineData("plan.json", "{ \"plots\": 1 }", "plan.json:1:12: error CROP0105")]
    public void Verify_exits_1_and_locates_the_fault(string name, string plan, string message)
    {
        var (code, output, error) = Crop.Run("verify", Model, Folder.Write(name, plan));

        Assert.Equal(1, code);
        Assert.StartsWith(message, Folder.Scrub(output + error), StringComparison.Ordinal);
    }

    [Fact]
    public void Broken_preferences_are_reported_by_solve_and_verify()
    {
        Folder.Write("farm.crop", Text + "\nprefer forbid bean when period is 2 weight 0.5");

        var plan = Json(Solve("--json", "-o", Folder.PathOf("plan.csv")));

        var breach = Assert.Single(plan["breaches"]!.AsArray())!;
        Assert.Equal((18.5, 9, "south", 0.5), ((double)plan["objective"]!, (int)breach["line"]!, (string?)breach["plot"], (double)breach["cost"]!));
        Assert.Matches(@"farm.crop:9:\d+: warning CROP0504: on south.*costs 0.5[^$]*Objective: 18.5", Crop.Run("verify", Model, Folder.PathOf("plan.csv")).Out);
    }

    [Fact]
    public void An_infeasible_model_exits_3_names_the_conflict_and_keeps_the_old_plan()
    {
        Folder.Write("farm.crop", Text + "\ndemand rice in 2: 7\ninclude crops");
        var old = Folder.Write("old.csv", "the old plan");

        var outcome = Solve("--json", "-o", old, "-o", Folder.PathOf("new.csv"), "-o", Folder.PathOf("why.html"));

        Assert.Equal((3, "the old plan", false), (outcome.Code, Folder.Read("old.csv"), File.Exists(Folder.PathOf("new.csv"))));
        var statements = Json(outcome)["conflict"]!["statements"]!.AsArray();
        Assert.Equal([(6, null), (7, 3), (9, 1)], statements.Select(statement => ((int)statement!["line"]!, (double?)statement["give"])));
        Assert.Contains("<code>demand rice in 2: 7</code>", Folder.Read("why.html"), StringComparison.Ordinal);
        Assert.Contains("farm.crop:6: wait 1 between rice", Solve().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_time_for_a_plan_it_exits_4()
    {
        var outcome = Crop.Run("solve", Repository.PathOf("tests/cases/arable/farm-150.crop"), "--time-limit", "0.001", "--pricing", "interpreted", "--json");

        Assert.Equal((4, "unknown"), (outcome.Code, (string?)Json(outcome)["status"]));
    }

    [Fact]
    public void A_work_limit_ends_the_search_with_the_best_plan_so_far()
    {
        var farm = Repository.PathOf("tests/cases/arable/farm-12.crop");

        var outcome = Crop.Run("solve", farm, "--work-limit", "0.1", "--time-limit", "3600", "--pricing", "interpreted", "--json");

        Assert.Equal((0, "feasible"), (outcome.Code, (string?)Json(outcome)["status"]));
    }

    [Fact]
    public void An_error_in_the_data_exits_1_with_nothing_on_standard_output()
    {
        Folder.Write("fields.csv", "name,area\nnorth,two\n");

        var (code, output, error) = Solve("--json");

        Assert.Equal((1, ""), (code, output));
        Assert.StartsWith("fields.csv:2:7: error", Folder.Scrub(error), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--set", "ned=1", "did you mean 'need'")]
    [InlineData("--time-limit", "0", "above 0")]
    [InlineData("--work-limit", "0", "above 0")]
    [InlineData("--method", "guess", "auto")]
    [InlineData("-o", "plan.pdf", ".json or .csv or .html")]
    [InlineData("-o", "no/such/plan.csv", "its folder does not exist")]
    [InlineData("--keep", "periods=1", "needs --start")]
    public void Wrong_usage_exits_2(string flag, string value, string message)
    {
        var (code, output, error) = Solve(flag, value);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plan_never_replaces_a_table_of_its_model()
    {
        Assert.Equal(2, Solve("-o", Folder.PathOf("fields.csv")).Code);
        Assert.StartsWith("name,area", Folder.Read("fields.csv"), StringComparison.Ordinal);
    }
}
