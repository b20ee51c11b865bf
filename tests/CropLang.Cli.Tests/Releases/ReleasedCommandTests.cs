using System.Globalization;
using System.Text;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Tests.Releases;

/// <summary>A script that was written for a release keeps working: each line of its commands.txt ends as it did.</summary>
public class ReleasedCommandTests
{
    public static TheoryData<string, string> Lines => Release.Cases(
        from release in Release.Names
        from line in File.ReadLines(Release.PathOf(release, "commands.txt"))
        where line is not ("" or ['#', ..])
        select (release, line));

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_command_line_ends_with_the_same_code(string release, string line)
    {
        var words = line.Split(' ');
        var expected = int.Parse(words[0], CultureInfo.InvariantCulture);
        foreach (var arguments in Alternatives(words[1..]))
        {
            using var folder = Release.Copy(release);
            string Placed(string word) => word is ['.', '/', .. var file] ? folder.PathOf(file) : word;

            var (code, output, error) = Crop.Run([.. arguments.Select(Placed)]);

            Assert.True(code == expected, $"crop {string.Join(' ', arguments)} exits with {code}:\n{output}{error}");
        }
    }

    [Fact]
    public void A_fault_of_our_own_exits_70()
    {
        using var output = new FaultyWriter();
        using var error = new StringWriter();

        Assert.Equal(70, CropCommand.Run(["--version"], new CommandConsole(output, error)));
    }

    private static IEnumerable<string[]> Alternatives(string[] words) => words is [var first, .. var rest]
        ? first.Split('|').SelectMany(_ => Alternatives(rest), (word, others) => (string[])[word, .. others])
        : [[]];

    private sealed class FaultyWriter : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new InvalidOperationException();
    }
}
