using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

public class ReplanningTests
{
    [Theory]
    [InlineData((int)Extras.Preferences, 30)]
    [InlineData((int)Extras.CountAny, 15)]
    [InlineData((int)Extras.Trees, 12)]
    public void KeptPlantingsLeaveTheBestOfThePlansThatHaveThem(int extras, int count) => ForModels((Extras)extras, count, text =>
    {
        var (model, random) = (Models.Compile(text), new Random(text.Length));
        if (BruteForce.ValidPlans(model).ToList() is not [_, ..] plans)
            return;
        var saved = plans[random.Next(plans.Count)].Plan;

        // In a series, a name that is kept empty would only send the plot to a name that brute force does not try.
        var isSeries = model.Bound.Plots[0].IsUnlimited;
        string[]? plots = random.Next(2) == 0 || (isSeries && saved.Plots[1].Plantings.Count == 0) ? null : ["p2"];
        int[]? periods = plots is not null && (isSeries || random.Next(2) == 0) ? null : [random.Next(1, model.Periods + 1)];

        // Worked out here, so that the test does not rest on the verifier's own idea of what is kept.
        bool Stands(Planting planting, int period) =>
            period - planting.Start + (model.Bound.Calendar.IsCyclic && period < planting.Start ? model.Periods : 0) is >= 0 and var age && age < model.Bound.FindCrop(planting.Crop)!.Duration;
        string Kept(Plan plan) => string.Join("; ", plan.Plots.Where(plot => plots?.Contains(plot.Name) ?? true).Select(plot => (plot.Name, Part:
            plot.Tree ?? string.Join(",", plot.Plantings.Where(planting => periods is null || Stands(planting, periods[0])).Select(planting => $"{planting.Crop}@{planting.Start}"))))
            .Where(plot => plot.Part.Length > 0));
        var truths = plans.Where(valid => Kept(valid.Plan) == Kept(saved)).Select(valid => valid.Objective).ToList();

        var held = model.Keeping(saved, plots, periods);
        AssertProves(model.Bound.Objective!.Maximize ? truths.Max() : truths.Min(), held, Patient);
        Assert.Equal(Kept(saved), Kept(CropSolver.Solve(held, Patient with { Method = "compact" }).Plan!));
    });

    [Theory]
    [InlineData((int)Extras.Preferences, 25)]
    [InlineData((int)Extras.CountAny, 10)]
    [InlineData((int)Extras.Trees, 8)]
    public void AValidStartIsThereBeforeAnySearch(int extras, int count) => ForModels((Extras)extras, count, text =>
    {
        var model = Models.Compile(text);
        foreach (var (plan, objective) in BruteForce.ValidPlans(model).Where((_, i) => i % 7 == 3).Take(5))
        {
            var result = CropSolver.Solve(model, Patient with { Start = plan, TimeLimit = TimeSpan.Zero });
            Assert.Equal(objective, result.Objective ?? double.NaN, 1e-6);
        }
    });

    [Fact]
    public void AStartThatBreaksTheRulesIsMended()
    {
        var model = Models.Compile("calendar { periods 3 }\ncrop oat { yield 2 }\nplots p { count 2 }\nwait 1 between oat\ndemand oat in 2: 2\nmaximize total(yield)");
        var start = new Plan([new PlotPlan("p1", [new Planting("oat", 1), new Planting("oat", 2), new Planting("rye", 9)]), new PlotPlan("gone", [])]);
        AssertProves(6, model, Patient with { Start = start });
    }

    [Fact]
    public void KeepingAnUnknownPlotSuggestsAName()
    {
        var model = Models.Compile("calendar { periods 3 }\ncrop oat\nplot north");
        Assert.Contains("north", Assert.Throws<ArgumentException>(() => model.Keeping(new Plan([]), ["nort"])).Message, StringComparison.Ordinal);
    }
}
