namespace CropLang.Cli.Tests.Planning;

public sealed class FormulationFlagTests : IDisposable
{
    private const string Garden = """
        calendar { periods 2 }
        crop oat { profit 3 }
        plots p { grid 1 by 3 }
        separate same crop
        maximize total(profit)
        """;

    private readonly TemporaryFolder folder = new();

    // Six rows allow one crop at a time. The others are the adjacency rows of each period.
    [Theory]
    [InlineData("cliques", 10)]
    [InlineData("independent-set", 10)]
    [InlineData("independent-set-both", 12)]
    [InlineData("big-m", 10)]
    [InlineData("big-m-both", 12)]
    public void Export_writes_the_chosen_rows(string kind, int rows) => Assert.EndsWith(
        $"6 variables, {rows} rows.\n",
        Crop.Run("export", folder.Write("m.crop", Garden), "-o", folder.PathOf("m.lp"), "--formulation", "planting", "--adjacency-rows", kind).Out,
        StringComparison.Ordinal);

    [Fact]
    public void A_model_with_states_has_no_planting_formulation()
    {
        var model = folder.Write("m.crop", Garden + "\nforbid oat when previous is oat");
        string[][] commands = [["export", model, "-o", folder.PathOf("m.lp")], ["solve", model, "--method", "compact"]];
        foreach (var outcome in commands.Select(command => Crop.Run([.. command, "--formulation", "planting"])))
        {
            Assert.Equal(2, outcome.Code);
            Assert.Contains("reads 'previous'", outcome.Error, StringComparison.Ordinal);
        }

        Assert.False(File.Exists(folder.PathOf("m.lp")));
    }

    [Theory]
    [InlineData("3", 0)]
    [InlineData("0", 2)]
    [InlineData("1.5", 2)]
    public void The_cluster_size_is_a_whole_number_of_plots(string size, int code) =>
        Assert.Equal(code, Crop.Run("solve", folder.Write("m.crop", Garden), "--method", "lc", "--cluster-size", size, "--pricing", "interpreted").Code);

    public void Dispose() => folder.Dispose();
}
