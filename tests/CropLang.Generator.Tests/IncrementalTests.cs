using Microsoft.CodeAnalysis;

namespace CropLang.Generator.Tests;

public sealed class IncrementalTests : IDisposable
{
    private readonly ConsumerProject project = Village.Open().With("other.crop", "calendar { periods 2 }\ncrop oat { worth 1 }\nplot p { area 1 }\nmaximize total(worth)");

    public IncrementalTests() => project.Generate();

    public void Dispose() => project.Dispose();

    [Fact]
    public void An_edit_to_the_code_compiles_no_model() => Assert.Empty(Recompiled("class Unrelated;"));

    [Fact]
    public void A_file_that_no_model_reads_compiles_none()
    {
        project.With("notes.csv", "a,b").With("farm.crop", Village.Farm);
        Assert.Empty(Recompiled());
    }

    [Theory]
    [InlineData("farm.crop", Village.Farm + "\nforbid bean when period is 2")]
    [InlineData("parts/crops.crop", Village.Crops + "crop pea { worth 3 }")]
    [InlineData("parts/crops.csv", Village.Table + "pea,3\n")]
    public void An_edit_to_what_a_model_reads_compiles_that_model_alone(string file, string text)
    {
        project.With(file, text);
        Assert.Equal(["Village.FarmModel.g.cs"], Recompiled());
    }

    [Fact]
    public void Data_that_Roslyn_takes_for_binary_is_read_and_tracked()
    {
        // In UTF-16 without a mark, "aĀ" has two zero bytes in a row, as a workbook has.
        File.WriteAllBytes(project.PathOf("parts/crops.csv"), System.Text.Encoding.Unicode.GetBytes(Village.Table + "peaĀ,7\n"));
        project.Listing("parts/crops.csv");
        Assert.Equal(["Village.FarmModel.g.cs"], Recompiled());
        Assert.Equal(51, project.Evaluate<double?>("new FarmModel().Solve().Objective"));
    }

    private IEnumerable<string> Recompiled(string code = "") => project.Generate(code).TrackedSteps[ModelGenerator.CompileStep].SelectMany(step => step.Outputs)
        .Where(output => output.Reason != IncrementalStepRunReason.Cached).Select(output => ((ModelBuild)output.Value).Sources.First().Name);
}
