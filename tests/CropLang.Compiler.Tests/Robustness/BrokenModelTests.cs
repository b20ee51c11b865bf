using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;
using CropLang.Compiler.Tests.Formatting;

namespace CropLang.Compiler.Tests.Robustness;

/// <summary>Whatever a person has half typed, the compiler and the formatter end, and each error points into a file.</summary>
public class BrokenModelTests
{
    private static readonly int EditsPerExample = int.TryParse(Environment.GetEnvironmentVariable("CROP_EDITS"), out var count) ? count : 150;

    private static readonly string[] Oddities =
    [
        "{", "}", "(", ")", "[", "]", "\"", "`", "#", ";", "\n", "\r", "..", ".", "-", "%", ",", ":", "->", "=", "0", "-1", "0.5", "1e308", "1e999", "2147483648", "[]", "{}", "\"\"", "\\", "🌾", "é",
        "\u2028", "fallow", "crops", "crop", "plot", "land", "farm_area", "any", "cyclic", "open", "previous", "precrop", "year", "years", "season", "objective", "prefer", "weight", "expect", "each", "tree",
        "zone", "not", "in", "of", "true", "total(1)", "trees(1)", "import \"farm.crop\"\n",
    ];

    public static TheoryData<string> Examples => [.. Samples.Examples];

    [Theory]
    [MemberData(nameof(Examples))]
    public Task Every_prefix_of_an_example(string path)
    {
        var text = Samples.Text(path);
        return Survive(path, Enumerable.Range(0, text.Length).Select(length => text[..length]));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public Task Seeded_edits_of_an_example(string path)
    {
        var tokens = Lexing.Tokens(Samples.Text(path)).SkipLast(1).Select(token => token.Text).Where(token => token[0] != '#').ToArray();
        return Survive(path, Enumerable.Range(0, EditsPerExample).Select(seed => Edited(tokens, new Random(seed))));
    }

    [Theory]
    [InlineData("(", "1", ")")]
    [InlineData("[", "1", "]")]
    [InlineData("{a:", "1", "}")]
    [InlineData("-", "1", "")]
    [InlineData("not ", "1", "")]
    [InlineData("", "1", "+1")]
    [InlineData("", "1", "^1")]
    [InlineData("", "a", ".a")]
    [InlineData("", "1", " days")]
    [InlineData("if 1 then 1 else ", "1", "")]
    public void Deep_nesting_is_an_error(string before, string core, string after)
    {
        var text = $"let x = {string.Concat(Enumerable.Repeat(before, 10_000))}{core}{string.Concat(Enumerable.Repeat(after, 10_000))}";
        Assert.Contains(CropModel.Compile(Models.Name, Models.InMemory(text)).Diagnostics, diagnostic => diagnostic.Code == "CROP0005");
        Assert.Null(Formatter.Format(text));
    }

    private static string Edited(string[] tokens, Random random)
    {
        var edited = tokens.ToList();
        for (var edits = random.Next(1, 3); edits > 0; edits--)
        {
            var (at, other) = (random.Next(edited.Count), tokens[random.Next(tokens.Length)]);

            // Like for like gets past the parser, to the later phases.
            var alike = tokens.Where(token => char.GetUnicodeCategory(token[0]) == char.GetUnicodeCategory(edited[at].Append(' ').First())).Append("0").ToArray();
            edited[at] = random.Next(8) switch
            {
                0 => "",
                1 => $"{edited[at]} {other}",
                2 => $"{edited[at]} {Oddities[random.Next(Oddities.Length)]}",
                3 or 4 => Oddities[random.Next(Oddities.Length)],
                _ => alike[random.Next(alike.Length)],
            };
        }

        return string.Join(' ', edited);
    }

    private static async Task Survive(string path, IEnumerable<string> texts)
    {
        var current = "";
        void CheckAll()
        {
            foreach (var text in texts)
            {
                // Lowering is most of the work, and more of a comment gives it nothing new.
                var lengthensComment = text.Length == current.Length + 1 && current[(current.LastIndexOf('\n') + 1)..].StartsWith('#');
                current = text;
                Check(path, text, lowers: !lengthensComment);
            }
        }

        // The limit only turns a hang into a failure that shows its text.
        var error = await Record.ExceptionAsync(() => Task.Run(CheckAll).WaitAsync(TimeSpan.FromMinutes(5)));
        Assert.True(error is null, $"{error}\nin this text:\n{current}");
    }

    private static void Check(string path, string text, bool lowers)
    {
        var (file, options, bag) = (Repository.PathOf(path), Samples.Replacing(path, text), new DiagnosticBag());
        var compilation = lowers ? CropModel.Compile(file, options) : null;
        var compiles = lowers ? compilation!.Model is not null : CropModel.Bind(file, options, bag) is not null;
        var diagnostics = compilation?.Diagnostics ?? bag.Sorted();
        Assert.NotEqual(compiles, diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error));
        foreach (var diagnostic in diagnostics)
        {
            var at = diagnostic.Location;
            Assert.True(File.Exists(diagnostic.Path) && at is { Start: >= 0, Length: >= 0 } && at.End <= at.Source.Text.Length, diagnostic.Message);

            // Only what a model lacks altogether has no place of its own.
            Assert.True(at.Source.Text.Length > 0 || diagnostic.Code == "CROP0208", diagnostic.Message);
            Assert.StartsWith($"{diagnostic.Path}:{diagnostic.Line}:{diagnostic.Column}: ", diagnostic.ToString(), StringComparison.Ordinal);
            Assert.NotEmpty(diagnostic.Hint);
        }

        Assert.True(SampleFormattingTests.FormatChecked(text) is not null || !compiles, "A model that compiles could not be formatted.");
    }
}
