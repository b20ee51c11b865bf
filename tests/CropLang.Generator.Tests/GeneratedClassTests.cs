using System.Globalization;
using CropLang.Solver.Pricing;

namespace CropLang.Generator.Tests;

public sealed class GeneratedClassTests : IDisposable
{
    private readonly ConsumerProject project = Village.Open();

    public void Dispose() => project.Dispose();

    [Fact]
    public Task The_class_of_a_model() =>
        Verify(project.Generate().GeneratedSources.Single(source => source.HintName == "Village.FarmModel.g.cs").SourceText.ToString()).UseDirectory("Snapshots");

    [Fact]
    public void Parameters_reach_the_model_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var objectives = project.Evaluate<double?[]>("""
            new[] { new FarmModel().Solve().Objective, new FarmModel { RicePrice = 2.5 }.Solve().Objective, new FarmModel { Goal = "food" }.Solve().Objective }
            """);
        Assert.Equal([33, 10.5, 9], objectives);
    }

    [Fact]
    public void The_kernel_is_built_in_and_a_parameter_that_changes_the_graph_does_without_it()
    {
        var models = project.Evaluate<CropModel[]>("new[] { new FarmModel { RicePrice = 20 }.Compile(), new FarmModel { Pause = 2 }.Compile() }");

        Assert.All(ModelBuild.Widths, lanes => Assert.Equal(["generated", "interpreted"], models.Select(model => KernelAtHand(model, lanes))));
        var builtIn = CropSolver.Solve(models[0], new SolveOptions { Pricing = PricingMode.Generated });
        Assert.Equal((SolveStatus.Optimal, 63, "generated"), (builtIn.Status, builtIn.Objective, builtIn.Pricing));
        Assert.Equal(24, CropSolver.Solve(models[1]).Objective);
    }

    [Fact]
    public void The_slow_kernel_of_a_debug_build_runs_only_on_demand()
    {
        project.Optimization = Microsoft.CodeAnalysis.OptimizationLevel.Debug;
        var model = project.With("farm.crop", Village.Farm.Replace("pause = 1", "pause = 3")).Evaluate<CropModel>("new FarmModel().Compile()");
        Assert.Equal(("interpreted", "generated"), (KernelAtHand(model, 4), KernelAtHand(model, 4, isPatient: false)));
    }

    [Fact]
    public void A_parameter_that_breaks_the_model_is_reported_at_its_line()
    {
        var error = Assert.Throws<ModelException>(() => project.Evaluate<CropModel>("new FarmModel { Pause = -1 }.Compile()"));
        Assert.Equal(("farm.crop", 8), (error.Diagnostic.Path, error.Diagnostic.Line));
    }

    [Fact]
    public void Any_name_stays_text_and_gets_a_member_of_its_own()
    {
        const string Hostile = "\"; } class Evil { //\\ </c> \u2028 x";
        project.With("2 odd/class.crop", $$"""
            model "</summary> */ & <see cref='x'/>"
            param solve = 1; param a_b = 2; param `a b` = 3; param `1st` = 4; param listed = [1, 2]; param to_string = "</c>"
            calendar { periods 2 }
            crop `{{Hostile}}` { worth solve + a_b + `a b` + `1st` }
            crop `+` { worth listed[1] }
            crop blé { worth if to_string is "x" then 0 else 1 }
            plot p { area 1 }
            maximize total(worth)
            """);
        var values = project.Evaluate<object[]>("""
            new object[]
            {
                Village._2Odd.ClassModel.Crops.ClassEvilCX, Village._2Odd.ClassModel.Crops._, Village._2Odd.ClassModel.Crops.Blé,
                new Village._2Odd.ClassModel { Solve2 = 1000, AB = 200, AB2 = 30, _1st = 4, ToString2 = "x" }.Solve().Objective,
            }
            """);
        Assert.Equal([Hostile, "+", "blé", 2468.0], values);
    }

    [Fact]
    public void A_scenario_and_the_whole_model_that_it_imports_each_get_a_class()
    {
        project.With("scenarios/no-beans.crop", "import \"../farm.crop\"\nforbid bean");
        Assert.Equal([33, 30], project.Evaluate<double?[]>("new[] { new FarmModel().Solve().Objective, new Village.Scenarios.NoBeansModel().Solve().Objective }"));
    }

    // A solve that has already ended takes what is there, and compiles nothing.
    private static string KernelAtHand(CropModel model, int lanes, bool isPatient = true)
    {
        var kernels = new KernelSet(model.Lowered.Graphs, lanes);
        kernels.Generate(new KernelCache(null), isPatient, new CancellationToken(canceled: true));
        return kernels.Name;
    }
}
