using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.Warnings;

/// <summary>What a warning claims about all plans holds for every plan that brute force lists.</summary>
public class WarningTruthTests
{
    [Theory]
    [InlineData((int)Extras.None)]
    [InlineData((int)Extras.Preferences)]
    [InlineData((int)Extras.Trees)]
    [InlineData((int)Extras.CountAny)]
    public void NoWarningIsAFalseAlarm(int extras)
    {
        var seen = new HashSet<string>();
        Agreement.ForModels((Extras)extras, 60, text =>
        {
            var (model, warnings) = CropModel.Compile(Models.Name, Models.InMemory(text));
            var plans = new Lazy<List<(Plan Plan, double Objective)>>(() => [.. BruteForce.ValidPlans(model!)]);
            foreach (var warning in warnings)
            {
                seen.Add(warning.Code);
                if (warning.Code == "CROP0601")
                {
                    Assert.DoesNotContain(warning.Message.Split(' ')[0], plans.Value.SelectMany(valid => valid.Plan.Plots).SelectMany(plot => plot.Plantings).Select(planting => planting.Crop));
                }
                else if (warning.Code == "CROP0602")
                {
                    Assert.Empty(plans.Value);
                }
                else if (warning.Code == "CROP0603")
                {
                    var without = Models.Compile(string.Join('\n', text.Split('\n').Where((_, line) => line != warning.Line - 1)));
                    Assert.Equal(BruteForce.ValidPlans(without).Select(valid => valid.Objective), plans.Value.Select(valid => valid.Objective));
                }
            }
        });
        Assert.Superset(new HashSet<string> { "CROP0601", "CROP0602", "CROP0603" }, seen);
    }
}
