using CropLang.Compiler.Lowering;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

public class BruteForceTests
{
    private static readonly string[] ExactWithTrees = ["auto", "cells", "aggregated", "benders"];

    [Theory]
    [InlineData((int)Extras.None, 60)]
    [InlineData((int)Extras.Preferences, 50)]
    [InlineData((int)Extras.CountAny, 20)]
    [InlineData((int)(Extras.CountAny | Extras.Preferences), 15)]
    public void AutoAndCompactProveTheTruthUnderBothPlacements(int extras, int count) => ForModels((Extras)extras, count, text =>
    {
        var truth = BruteForce.Best(Models.Compile(text));
        foreach (var model in new[] { PlacementPolicy.Graph, PlacementPolicy.Master }.Select(placement => Compile(text, placement)))
        {
            AssertProves(truth, model, Patient);
            AssertProves(truth, model, Patient with { Method = "compact" });
        }
    });

    [Fact]
    public void GeneratedKernelsAndASingleThreadProveTheTruth() => ForModels(Extras.None, 12, text =>
    {
        var model = Models.Compile(text);
        AssertProves(BruteForce.Best(model), model, Patient with { Pricing = PricingMode.Generated, Threads = 1 });
    });

    [Theory]
    [InlineData((int)Extras.None, 20)]
    [InlineData((int)Extras.Preferences, 10)]
    [InlineData((int)Extras.CountAny, 5)]
    public void EveryNamedMethodIsHonest(int extras, int count)
    {
        var planned = new HashSet<string>();
        var methods = CropSolver.Methods.Except(ExactWithTrees).ToList();
        ForModels((Extras)extras, count, text =>
        {
            var model = Compile(text);
            var truth = BruteForce.Best(model);
            if (!model.Lowered.IsRelaxation)
                AssertProves(truth, model, Patient with { Method = "bpc" });
            foreach (var method in methods)
            {
                try
                {
                    var result = CropSolver.Solve(model, Patient with { Method = method, WorkLimit = 0.1 });
                    AssertHonest(truth, model, result);
                    planned.UnionWith(result.Plan is null ? [] : [method]);
                }
                catch (UnfitMethodException) when ((Extras)extras != Extras.None)
                {
                    planned.Add(method);
                }
            }
        });
        Assert.Equal(methods.Order(), planned.Order());
    }

    [Theory]
    [InlineData((int)Extras.Trees, 30)]
    [InlineData((int)(Extras.Trees | Extras.Preferences), 15)]
    public void EveryMethodForTreesProvesTheTruth(int extras, int count) => ForModels((Extras)extras, count, text =>
    {
        var model = Compile(text);
        var truth = BruteForce.Best(model);
        foreach (var method in ExactWithTrees)
            AssertProves(truth, model, Patient with { Method = method });
    });
}
