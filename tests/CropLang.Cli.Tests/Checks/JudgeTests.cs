using CropLang.Cli.Testing;

namespace CropLang.Cli.Tests.Checks;

/// <summary>Verdicts on a search that the time limit has cut short, with a plan of 4 ha.</summary>
public class JudgeTests
{
    private const string Passes = "";
    private const string Fails = "CROP0701";
    private const string Undecided = "CROP0702";

    [Theory]
    [InlineData("minimize", 2.0, "objective <= 4", Passes)]
    [InlineData("minimize", 2.0, "objective <= 3", Undecided)]
    [InlineData("minimize", 2.0, "objective <= 1", Fails)]
    [InlineData("minimize", 2.0, "objective >= 2", Passes)]
    [InlineData("minimize", 2.0, "objective >= 4", Undecided)]
    [InlineData("minimize", 2.0, "objective >= 5", Fails)]
    [InlineData("minimize", 2.0, "objective = 4", Undecided)]
    [InlineData("minimize", 2.0, "objective = 3", Undecided)]
    [InlineData("minimize", 2.0, "2 <= objective <= 4", Passes)]
    [InlineData("minimize", 2.0, "-objective <= -3", Undecided)]
    [InlineData("minimize", null, "objective <= 4", Passes)]
    [InlineData("minimize", null, "objective >= 0", Undecided)]
    [InlineData("maximize", 6.0, "objective >= 4", Passes)]
    [InlineData("maximize", 6.0, "objective <= 5", Undecided)]
    [InlineData("maximize", null, "objective <= 1000", Undecided)]
    [InlineData("minimize", 2.0, "optimal", Undecided)]
    [InlineData("minimize", 2.0, "feasible", Passes)]
    [InlineData("minimize", 2.0, "infeasible", Fails)]
    [InlineData("minimize", 2.0, "total(1) = 1", Passes)]
    [InlineData("minimize", 2.0, "total(1) = 2", Fails)]
    public void Only_what_is_established_passes(string sense, double? bound, string claim, string verdict)
    {
        var model = Model(sense, claim);
        var plan = new Plan([new PlotPlan("north", [new Planting("rice", 1)])]);
        var result = new SolveResult(SolveStatus.Feasible, plan, 4, bound, "auto", "none", TimeSpan.Zero);
        Assert.Equal(verdict, string.Concat(new Judge(model.Bound).Faults(model.Bound.Expectations[0], result).Select(fault => fault.Code)));
    }

    [Theory]
    [InlineData("feasible")]
    [InlineData("infeasible")]
    [InlineData("objective >= 0")]
    public void Without_a_plan_or_a_proof_nothing_passes(string claim)
    {
        var model = Model("minimize", claim);
        var result = new SolveResult(SolveStatus.Unknown, null, null, 0, "auto", "none", TimeSpan.Zero);
        Assert.Equal(Undecided, Assert.Single(new Judge(model.Bound).Faults(model.Bound.Expectations[0], result)).Code);
    }

    [Fact]
    public Task An_undecided_expectation_says_what_is_known()
    {
        var model = Models.Compile("expect optimal\ncalendar { periods 1 }; crop rice; plot north; minimize land").Bound;
        return Verify(new Judge(model).Faults(model.Expectations[0], new SolveResult(SolveStatus.Feasible, new Plan([]), 4, 2, "auto", "none", TimeSpan.Zero)).Single().ToString());
    }

    private static CropModel Model(string sense, string claim) =>
        Models.Compile($"calendar {{ periods 1 }}; crop rice; plot north {{ area 4 }}; plot south {{ area 2 }}; {sense} land; expect {claim}");
}
