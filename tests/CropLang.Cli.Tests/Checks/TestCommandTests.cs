using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CropLang.Cli.Tests.Checks;

public sealed partial class TestCommandTests : IDisposable
{
    // Two of the three plots are needed.
    private const string Farm = "calendar { periods 2 }; crop rice { yield 3 }; plots p { count 3 }; param need = 5; demand rice: need; minimize land\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", 0)]
    [InlineData("expect optimal; expect feasible; expect objective = 2; expect 1 <= objective <= 2", 0)]
    [InlineData("expect each period: harvested(area * yield of rice) = 6; expect objective = land", 0)]
    [InlineData("expect objective <= 1.9", 1)]
    [InlineData("expect objective >= 2.1", 1)]
    [InlineData("expect optimal; expect each plot: total(1) >= 1", 1)]
    [InlineData("expect infeasible", 1)]
    [InlineData("require land <= 1; expect infeasible", 0)]
    [InlineData("require land <= 1; expect feasible", 1)]
    [InlineData("require land <= 1; expect objective >= 0", 1)]
    [InlineData("require land <= 1", 1)]
    [InlineData("expect total(1 / (period - 1)) >= 0", 1)]
    [InlineData("expect nothing", 1)]
    public void Exits_1_unless_every_expectation_holds(string lines, int code) => Assert.Equal(code, Test(folder.Write("farm.crop", Farm + lines)).Code);

    [Fact]
    public void Other_commands_ignore_expectations()
    {
        var model = folder.Write("farm.crop", Farm + "expect infeasible; expect land >= 3");
        Assert.Equal(0, Crop.Run("check", "--warnings-as-errors", model).Code);
        Assert.Contains("\"objective\": 2,", Crop.Run("solve", "--json", "--pricing", "interpreted", model).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_method_that_cannot_take_the_model_is_wrong_usage() => Assert.Equal(2, Test(folder.Write("farm.crop", Farm), "--method", "benders").Code);

    [Fact]
    public void Takes_params() => Assert.Equal(0, Test(folder.Write("farm.crop", Farm + "expect objective = 3"), "--set", "need=7").Code);

    [Fact]
    public void A_scenario_takes_the_expectations_of_a_library_but_not_of_a_whole_model()
    {
        folder.Write("base.crop", Farm + "import \"always.crop\"; expect objective = 2");
        folder.Write("always.crop", "expect land >= 1");
        folder.Write("scenario.crop", "import \"base.crop\"; require land >= 3; expect objective = 3");
        var outcome = Test(folder.Root, "--format", "junit");
        Assert.Equal(0, outcome.Code);
        Assert.Equal(
            ["base.crop: expect land >= 1", "base.crop: expect objective = 2", "scenario.crop: expect land >= 1", "scenario.crop: expect objective = 3"],
            XDocument.Parse(outcome.Out).Descendants("testcase").Select(test => folder.Scrub($"{test.Attribute("classname")!.Value}: {test.Attribute("name")!.Value}")));
    }

    [Fact]
    public Task Reports_as_text_and_as_JUnit_XML()
    {
        folder.Write("a.crop", Farm + "expect optimal\nexpect objective <= 1\nexpect each period in 1: standing(if crop is \"<&\u0001\uFFFF\" then 1 else 2) = 1");
        folder.Write("b.crop", Farm + "forbid oat");
        folder.Write("c.crop", "calendar { periods 1 }; crop rice; plots p { count any }; maximize land; expect optimal");
        folder.Write("d.crop", Farm + "expect optimal");
        var outcome = Test(folder.Root, "-o", folder.PathOf("report.xml"));
        Assert.Equal(1, outcome.Code);
        Assert.Equal("6", XDocument.Load(folder.PathOf("report.xml")).Root!.Attribute("tests")!.Value);
        return Verify(Times().Replace(folder.Scrub(outcome.Out + folder.Read("report.xml")), "{time}").Replace('\uFFFF', '?'));
    }

    [Fact]
    public void The_examples_meet_their_expectations()
    {
        var outcome = Crop.Run("test", Repository.PathOf("examples"));
        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
    }

    private static Outcome Test(params string[] words) => Crop.Run(["test", "--pricing", "interpreted", .. words]);

    [GeneratedRegex("""[\d.]+(?= s\))|(?<=time=")[\d.]+""")]
    private static partial Regex Times();
}
