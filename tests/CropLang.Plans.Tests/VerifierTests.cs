using System.Text.RegularExpressions;

namespace CropLang.Plans.Tests;

public class VerifierTests
{
    // The rule under test stands on line 5.
    private const string Farm = """
        crop rice { family "grass"; yield 3 }
        crop bean { family "legume"; yield 1; duration 2 }
        plots p { grid 1 by 3; area [1, 2, 4]; history [[], [rice], []] }

        """;

    [Theory]
    [InlineData("crop pea { sow 2 }", "p1: pea@2", "p1: pea@3", "p1", 3)]
    [InlineData("forbid rice when previous is bean", "p3: bean@1 rice@4", "p3: bean@1 rice@3", "p3", 3)]
    [InlineData("forbid rice when precrop is bean", "p3: rice@1 bean@2", "p3: bean@1 rice@5", "p3", 5)]
    [InlineData("wait 2 between same crop", "p1: rice@1 rice@4", "p1: rice@1 rice@3", "p1", 3)]
    [InlineData("wait 2 between same family", "p2: rice@3", "p2: rice@2", "p2", 2)]
    [InlineData("wait 1 from bean to rice", "p1: rice@1 bean@2", "p1: bean@1 rice@3", "p1", 3)]
    [InlineData("include bean", "p1: bean@1; p2: bean@1; p3: bean@5", "p1: bean@1; p3: bean@5", "p2", null)]
    [InlineData("include fallow for 4", "p2: rice@2", "p2: rice@3", "p2", null)]
    [InlineData("separate same family", "p1: bean@1; p3: bean@1", "p1: bean@1; p2: bean@2", "p1", 2)]
    [InlineData("separate rice from bean", "p2: bean@1; p3: rice@3", "p2: bean@2; p3: rice@3", "p2", 3)]
    [InlineData("state s in 0..1 { start 0; when crop is rice -> s + 1 }", "p1: rice@1", "p1: rice@1 rice@6", "p1", 6)]
    [InlineData("demand bean in 4: 3", "p1: bean@3; p2: bean@3", "p1: bean@3; p2: bean@4", null, 4)]
    [InlineData("require each period: standing(area) <= 4", "p3: bean@1; p1: rice@3", "p3: bean@1; p1: rice@2", null, 2)]
    [InlineData("require each plot: total(1) <= 1", "p1: rice@1; p2: rice@1", "p2: rice@1 rice@2", "p2", null)]
    [InlineData("require land <= 3", "p1: rice@1; p2: rice@1", "p3: rice@1", null, null)]
    [InlineData("tree apple { where column > 1 }", "p2: tree apple", "p1: tree apple", "p1", null)]
    [InlineData("tree apple { zone shade in 2: [\"Tx\"] }; forbid rice when shade", "p1: tree apple; p2: rice@1", "p1: tree apple; p2: rice@2", "p2", 2)]
    public void A_broken_rule_is_named_with_its_plot_and_period(string rule, string valid, string broken, string? plot, int? period)
    {
        var model = Model(rule);

        Assert.Empty(PlanVerifier.Verify(model, Rotations.Of(valid)).Violations);
        var verdict = PlanVerifier.Verify(model, Rotations.Of(broken));
        var violation = Assert.Single(verdict.Violations);
        Assert.Equal(("CROP0502", 5, plot, period), (violation.Diagnostic.Code, violation.Diagnostic.Line, violation.Plot, violation.Period));
        Assert.Null(verdict.Objective);
    }

    [Fact]
    public void Trees_keep_their_clearance()
    {
        var model = Model("tree apple { clearance [\"xTx\"] }");

        Assert.True(PlanVerifier.Verify(model, Rotations.Of("p1: tree apple; p3: tree apple")).IsValid);
        Assert.Equal(5, PlanVerifier.Verify(model, Rotations.Of("p1: tree apple; p2: tree apple")).Violations[0].Diagnostic.Line);
    }

    [Theory]
    [InlineData("p1: bean@1 rice@2", "CROP0501")]
    [InlineData("p1: bean@6", "CROP0501")]
    [InlineData("p1: rice@0", "CROP0501")]
    [InlineData("p1: rice@1; p1: rice@2", "CROP0501")]
    [InlineData("p1: maize@1", "CROP0207")]
    [InlineData("p4: rice@1", "CROP0207")]
    [InlineData("p1: tree oak", "CROP0207")]
    public void A_plan_must_fit_the_farm_and_the_calendar(string plan, string code) =>
        Assert.Equal(code, Assert.Single(PlanVerifier.Verify(Model(""), Rotations.Of(plan)).Violations).Diagnostic.Code);

    [Theory]
    [InlineData("", "maximize total(area * yield)", "p1: rice@1; p3: bean@1 rice@3", 19)]
    [InlineData("", "maximize standing(period)", "p1: bean@2", 5)]
    [InlineData("", "minimize land", "p1: rice@1 rice@2; p3: bean@1", 5)]
    [InlineData("open", "maximize total(10) + harvested(1)", "p1: bean@1 bean@6", 21)]
    [InlineData("cyclic", "maximize harvested(period)", "p1: bean@6", 1)]
    public void The_objective_is_computed_from_the_plan(string horizon, string objective, string plan, double value) =>
        Assert.Equal(value, PlanVerifier.Verify(Model(objective, horizon), Rotations.Of(plan)).Objective);

    [Fact]
    public void A_wait_wraps_in_a_cycle() =>
        Assert.Equal(1, Assert.Single(PlanVerifier.Verify(Model("wait 1 between rice", "cyclic"), Rotations.Of("p1: rice@1 rice@6")).Violations).Period);

    [Fact]
    public void Where_several_states_come_back_the_plan_must_choose()
    {
        var model = Model("state s in 0..2 { otherwise -> s }; maximize total(s)", "cyclic");
        var plot = Rotations.Of("p1: rice@1").Plots[0];

        Assert.Equal("CROP0503", Assert.Single(PlanVerifier.Verify(model, new Plan([plot])).Violations).Diagnostic.Code);
        Assert.Equal(2, PlanVerifier.Verify(model, new Plan([plot with { States = new Dictionary<string, int> { ["s"] = 2 } }])).Objective);
    }

    [Theory]
    [InlineData("prefer wait 2 between rice weight 7", "p1: rice@1 rice@2", "p1", 2, 7)]
    [InlineData("prefer separate rice from rice weight 7", "p1: rice@4; p2: rice@4", "p1", 4, 7)]
    [InlineData("prefer demand rice in 2: 5 weight 7", "p1: rice@2", null, 2, 14)]
    public void A_broken_preference_costs_but_is_no_violation(string rule, string plan, string? plot, int period, double cost)
    {
        var verdict = PlanVerifier.Verify(Model(rule + "\nmaximize 100"), Rotations.Of(plan));

        var breach = Assert.Single(verdict.Breaches);
        Assert.Equal((5, plot, period, cost), (breach.Diagnostic.Line, breach.Plot, breach.Period, breach.Cost));
        Assert.Equal(100 - cost, verdict.Objective);
    }

    [Fact]
    public void The_verifier_uses_nothing_of_lowering_or_the_solver()
    {
        var sources = Directory.GetFiles(Repository.PathOf("src/CropLang.Plans/Verifying"), "*.cs").Append(Repository.PathOf("src/CropLang.Plans/PlanVerifier.cs"));

        Assert.All(sources, path => Assert.False(Regex.IsMatch(File.ReadAllText(path), @"\.Lower(ing|ed)\b"), path));
        Assert.DoesNotContain(typeof(PlanVerifier).Assembly.GetReferencedAssemblies(), assembly => assembly.Name == "CropLang.Solver");
    }

    private static CropModel Model(string rule, string horizon = "") => Models.Compile($"calendar {{ periods 6; {horizon} }}\n{Farm}{rule}");
}
