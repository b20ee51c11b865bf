namespace CropLang.Compiler.Tests.Warnings;

/// <summary>The written cases and the examples have no slips. The random ones have some, and each warning about them is checked.</summary>
public class SampleWarningTests
{
    private const string Mixed = "tests/cases/mixed/";

    public static TheoryData<string> Written => [.. Samples.WholeModels.Where(path => !path.StartsWith(Mixed, StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Written))]
    public void A_written_model_has_no_warning(string path) => Assert.Empty(Samples.Compiled(path).Diagnostics);

    [Fact]
    public void A_random_model_with_a_demand_out_of_reach_is_infeasible()
    {
        var flagged = Warnings("CROP0602").Select(found => Path.GetFileName(found.Path)).Distinct().ToList();
        var expected = File.ReadAllLines(Repository.PathOf(Mixed + "expected.csv"));
        Assert.NotEmpty(flagged);
        Assert.All(flagged, file => Assert.Contains("infeasible", expected.Single(row => row.Contains(file, StringComparison.Ordinal)), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("CROP0603")]
    [InlineData("CROP0605")]
    public void A_random_model_has_the_same_moves_without_a_line_that_changes_nothing(string code)
    {
        static string[] Moves(CropModel model) =>
            [.. model.Lowered.Classes.SelectMany(plots => plots.Plots.SelectMany(plot => plots.Graph.Moves.Where((_, move) => double.IsFinite(plots.Costs[move]))
                .Select(move => $"{plot.Name} {move.Crop} {move.Start}"))).Append($"{model.Lowered.Conflicts.Count}").Distinct().Order()];

        var warnings = Warnings(code).ToList();
        Assert.NotEmpty(warnings);
        foreach (var (path, warning) in warnings)
        {
            var without = string.Join('\n', Samples.Text(path).Split('\n').Where((_, line) => line != warning.Line - 1));
            Assert.Equal(Moves(Models.Compile(Repository.PathOf(path), new CompileOptions())), Moves(Models.Compile(Repository.PathOf(path), Samples.Replacing(path, without))));
        }
    }

    private static IEnumerable<(string Path, Diagnostic Warning)> Warnings(string code) =>
        from path in Samples.WholeModels
        where path.StartsWith(Mixed, StringComparison.Ordinal)
        from warning in Samples.Compiled(path).Diagnostics
        where warning.Code == code
        select (path, warning);
}
