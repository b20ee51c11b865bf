using System.Globalization;
using Microsoft.CodeAnalysis;

namespace CropLang.Generator.Tests;

public sealed class BuildDiagnosticTests : IDisposable
{
    private readonly ConsumerProject project = Village.Open();

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("farm.crop", "between rice", "between rize", 8, 20, "rice")]
    [InlineData("farm.crop", "parts/crops.crop\"", "parts/crops.crop\"; import \"gone.crop\"", 2, 35, "no such file")]
    [InlineData("parts/crops.crop", "\n", "\ncrop pea { worth {0} }", 2, 20, "}")]
    [InlineData("parts/crops.csv", "bean,1", "rice,1", 3, 1, "rice")]
    public void An_error_is_reported_once_at_its_line_and_leaves_no_class(string file, string good, string bad, int line, int column, string said)
    {
        var result = project.With(file, File.ReadAllText(project.PathOf(file)).Replace(good, bad)).Generate();

        var error = Assert.Single(result.Diagnostics);
        var at = error.Location.GetLineSpan();
        Assert.Equal((DiagnosticSeverity.Error, project.PathOf(file), line, column), (error.Severity, at.Path, at.StartLinePosition.Line + 1, at.StartLinePosition.Character + 1));
        Assert.StartsWith("CROP0", error.Id);
        Assert.Contains(said, error.GetMessage(CultureInfo.InvariantCulture));
        Assert.Empty(result.GeneratedSources);
    }

    [Fact]
    public void Files_that_import_each_other_are_not_passed_over()
    {
        var result = project.With("a.crop", "import \"b.crop\"").With("b.crop", "import \"a.crop\"").Generate();
        Assert.Contains(result.Diagnostics, error => error.Location.GetLineSpan().Path == project.PathOf("a.crop"));
        Assert.Contains(result.GeneratedSources, source => source.HintName == "Village.FarmModel.g.cs");
    }

    [Fact]
    public void A_file_that_the_build_does_not_watch_is_read_with_a_warning()
    {
        var result = project.With("parts/crops.crop", "crops from \"other.txt\"").With("parts/other.txt", Village.Table, isListed: false).Generate();
        var warning = Assert.Single(result.Diagnostics);
        Assert.Equal(("CROP9001", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.NotEmpty(result.GeneratedSources);
    }
}
