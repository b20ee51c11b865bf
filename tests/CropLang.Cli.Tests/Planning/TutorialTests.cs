using System.Text.RegularExpressions;

namespace CropLang.Cli.Tests.Planning;

public class TutorialTests
{
    private static readonly string Example = Repository.PathOf("examples/brook-farm/farm.crop");

    private static readonly string[] Blocks =
        [.. Regex.Matches(File.ReadAllText(Repository.PathOf("docs/tutorial.md")), @"^```\w*\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline).Select(block => block.Groups[1].Value)];

    [Fact]
    public void The_tutorial_shows_the_example_as_it_is() => Assert.Contains(Block("calendar"), File.ReadAllText(Example), StringComparison.Ordinal);

    [Theory]
    [InlineData("Status", "fodder=60")]
    [InlineData("These cannot", "fodder=300")]
    public void The_tutorial_shows_what_solve_prints(string beginning, string setting)
    {
        var output = Crop.Run("solve", Example, "--set", setting, "--pricing", "interpreted").Out;

        Assert.Contains(Block(beginning), output.Replace(Example, "farm.crop", StringComparison.Ordinal), StringComparison.Ordinal);
    }

    private static string Block(string beginning) => Blocks.Single(block => block.StartsWith(beginning, StringComparison.Ordinal));
}
