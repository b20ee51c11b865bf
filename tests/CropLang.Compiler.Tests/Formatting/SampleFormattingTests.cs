using System.Text;
using CropLang.Compiler.Formatting;
using CropLang.Compiler.Syntax.Generated;

namespace CropLang.Compiler.Tests.Formatting;

public class SampleFormattingTests
{
    public static TheoryData<string> Files => [.. Samples.All];

    public static TheoryData<string> WholeModels => [.. Samples.WholeModels];

    [Theory]
    [MemberData(nameof(Files))]
    public void Keeps_every_token_and_comment_and_is_stable(string path)
    {
        var text = Samples.Text(path);
        foreach (var version in new[] { text, Disordered(text) })
            Assert.NotNull(FormatChecked(version));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void Gives_one_result_however_the_text_was_spaced(string path)
    {
        var text = Samples.Text(path);
        Assert.Equal(Formatter.Format(text), Formatter.Format(string.Join("\t ", Lexing.Tokens(text).SkipLast(1).Select(token => token.Text))));
    }

    [Theory]
    [MemberData(nameof(WholeModels))]
    public void Compiles_and_keeps_the_lowered_model(string path)
    {
        var formatted = new CompileOptions
        {
            ReadFile = file => file.EndsWith(".crop", StringComparison.Ordinal) ? Encoding.UTF8.GetBytes(Formatter.Format(Disordered(File.ReadAllText(file)))!) : File.ReadAllBytes(file),
        };
        Assert.Equal(Samples.Compiled(path).Fingerprint, Fingerprint.Of(Models.Compile(Repository.PathOf(path), formatted)));
    }

    [Fact]
    public void The_fingerprint_tells_models_apart()
    {
        string[] endings = ["", "maximize total(1)", "maximize total(2)", "require total(1) >= 1", "require total(1) >= 2", "wait 1 between rice", "adjacent p1: p2; separate same crop"];
        Assert.Distinct(endings.Select(ending => Fingerprint.Of(Models.Compile(ending + Transcript.Farm))));
    }

    /// <summary>Formats a text, and holds the result to what formatting promises.</summary>
    internal static string? FormatChecked(string text)
    {
        static IEnumerable<string> Tokens(string text, bool comments) =>
            Lexing.Tokens(text).Where(token => token.Type != CropLexer.END && token.Type == CropLexer.COMMENT == comments).Select(token => token.Text.TrimEnd());

        if (Formatter.Format(text) is not { } formatted)
            return null;
        Assert.Equal(Tokens(text, comments: false), Tokens(formatted, comments: false));
        Assert.Equal(Tokens(text, comments: true), Tokens(formatted, comments: true));
        Assert.Equal(formatted, Formatter.Format(formatted));
        return formatted;
    }

    // The same model, with comments and line breaks wherever they may stand.
    private static string Disordered(string text)
    {
        var (random, result, depth) = (new Random(text.Length), new StringBuilder(), 0);
        foreach (var token in Lexing.Tokens(text).SkipLast(1))
        {
            depth += token.Type switch { CropLexer.PAREN_OPEN or CropLexer.BRACKET_OPEN => 1, CropLexer.PAREN_CLOSE or CropLexer.BRACKET_CLOSE => -1, _ => 0 };
            result.Append(token.Text).Append(' ', random.Next(1, 3));
            if ((depth > 0 || token.Type is CropLexer.END or CropLexer.BRACE_OPEN) && random.Next(4) == 0)
                result.Append(random.Next(2) == 0 ? "\n\n\n" : $"# note {result.Length} {{ \" ;\n");
        }

        return result.ToString();
    }
}
