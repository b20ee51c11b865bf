using System.Text.RegularExpressions;

namespace CropLang.Cli.Tests.Checks;

/// <summary>The samples of language-spec.md are true. A block whose fence gives a name is a file that the others may read.</summary>
public sealed partial class LanguageReferenceTests
{
    private static readonly string Reference = File.ReadAllText(Repository.PathOf("language-spec.md"));

    public static TheoryData<int> Lines => [.. Block().Matches(Reference).Where(block => block.Groups["kind"].Value == "crop").Select(LineOf)];

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_sample_is_formatted_compiles_without_warnings_and_meets_its_expectations(int line)
    {
        using var folder = new TemporaryFolder();
        var blocks = Block().Matches(Reference);
        foreach (var block in blocks.Where(block => block.Groups["name"].Success))
            folder.Write(block.Groups["name"].Value, block.Groups["text"].Value);
        var sample = folder.Write("sample.crop", blocks.Single(block => LineOf(block) == line).Groups["text"].Value);

        string[][] commands = [["fmt", "--check"], ["check", "--warnings-as-errors"], ["test", "--pricing", "interpreted"]];
        Assert.All(commands.Select(command => Crop.Run([.. command, sample])), outcome => Assert.True(outcome.Code == 0, outcome.Out + outcome.Error));
    }

    private static int LineOf(Match block) => Reference.AsSpan(0, block.Index).Count('\n') + 1;

    [GeneratedRegex(@"^```(?<kind>\w+)(?: (?<name>\S+))?\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
