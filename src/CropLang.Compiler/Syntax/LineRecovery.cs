using Antlr4.Runtime;
using Antlr4.Runtime.Misc;
using CropLang.Compiler.Diagnostics;
using static CropLang.Compiler.Syntax.Generated.CropParser;

namespace CropLang.Compiler.Syntax;

/// <summary>Reports the first fault of a line in the user's words, then goes on with the next line.</summary>
internal sealed class LineRecovery(TokenLocator locator, DiagnosticBag diagnostics) : DefaultErrorStrategy
{
    public override void ReportError(Parser recognizer, RecognitionException e)
    {
        // Recover reports, once the fault has risen to its line.
    }

    public override IToken RecoverInline(Parser recognizer) => throw new InputMismatchException(recognizer);

    public override void Recover(Parser recognizer, RecognitionException e)
    {
        if (recognizer.Context is not (LineContext or EntryContext))
            throw e;
        Report(recognizer, e);
        SkipLine(recognizer);
    }

    public override void Sync(Parser recognizer)
    {
        bool IsBetweenLines() => recognizer.Context is FileContext or BlockContext;
        while (IsBetweenLines() && !recognizer.IsExpectedToken(recognizer.CurrentToken.Type))
        {
            var token = recognizer.CurrentToken;
            if (token.Type == TokenConstants.EOF)
                return;
            diagnostics.Add(recognizer.Context is FileContext && token.Type is not (STRAY or UNCLOSED_TEXT)
                ? SyntaxErrors.UnknownStatement(locator.Of(token), Describe(token), Keywords.Statements)
                : Unexpected(token, null, Keywords.IsReserved(token.Type)
                    ? $"'{token.Text}' is reserved; as a name, write `{token.Text}`"
                    : "begin the line with a name, as in: yield 3.2"));
            SkipLine(recognizer);
        }
    }

    public void Report(Parser parser, RecognitionException error)
    {
        var token = error.OffendingToken;
        var line = parser.Context?.Start ?? token;
        var before = Enumerable.Range(line.TokenIndex, token.TokenIndex - line.TokenIndex)
            .Select(parser.TokenStream.Get)
            .ToList();
        if (token.Type == END && LastUnclosed(before) is { } bracket)
        {
            var closer = bracket.Text switch { "(" => ")", "[" => "]", _ => "}" };
            diagnostics.Add(SyntaxErrors.UnclosedBracket(locator.Of(bracket), closer));
            return;
        }

        // A failed choice between alternatives knows only what was expected where the choice began.
        var isPastChoice = error is NoViableAltException choice && choice.StartToken != token;
        var expected = isPastChoice ? null : Describe(error.GetExpectedTokens());
        var example = parser.Context switch
        {
            LineContext => Keywords.Example(line.Type),
            EntryContext when line.Type is WHEN or OTHERWISE => "when crop is fallow -> 0",
            EntryContext => "sow march..may; duration 90 days; family \"legume\"",
            _ => "90 days, march..may or [1, 3..4]",
        };
        diagnostics.Add(Unexpected(token, expected, $"write it like: {example}"));
    }

    private static IToken? LastUnclosed(List<IToken> tokens)
    {
        var open = new Stack<IToken>();
        foreach (var token in tokens)
        {
            if (token.Type is PAREN_OPEN or BRACKET_OPEN or BRACE_OPEN)
                open.Push(token);
            else if (token.Type is PAREN_CLOSE or BRACKET_CLOSE or BRACE_CLOSE && open.Count > 0)
                open.Pop();
        }

        return open.Count > 0 ? open.Peek() : null;
    }

    private Diagnostic Unexpected(IToken token, string? expected, string hint) => token.Type == UNCLOSED_TEXT
        ? SyntaxErrors.UnclosedText(locator.Of(token))
        : SyntaxErrors.Unexpected(locator.Of(token), Describe(token), expected, token.Text switch
        {
            "==" => "compare with 'is'; only require takes '='",
            "!=" or "!" => "write 'is not', or 'not'",
            "&&" or "&" => "write 'and'",
            "||" or "|" => "write 'or'",
            "//" => "a comment begins with #",
            "'" or "\u201C" or "\u201D" or "\u2018" or "\u2019" => "text stands in straight double quotes",
            _ => hint,
        });

    private static string Describe(IToken token) =>
        token.Type is END or TokenConstants.EOF && token.Text is not (";" or "}")
            ? "the end of the line"
            : $"'{token.Text}'";

    private static string? Describe(IntervalSet expected)
    {
        if (expected.Contains(NUMBER) && expected.Contains(IF))
            return "a value";
        if (expected.Contains(NAME))
            return expected.Contains(BRACKET_OPEN) ? "a name or a list" : "a name";
        if (expected.Count is 0 or > 4)
            return null;
        return string.Join(" or ", expected.ToList().Select(type => type switch
        {
            END => "the end of the line",
            TEXT => "text in quotes",
            NUMBER => "a number",
            BLOCK_OPEN => "'{'",
            _ => DefaultVocabulary.GetDisplayName(type),
        }));
    }

    // Skips through the end of the line, and through any block that the line opens.
    private static void SkipLine(Parser parser)
    {
        var inBlock = false;
        while (parser.CurrentToken.Type is var type and not TokenConstants.EOF)
        {
            parser.Consume();
            inBlock = type == BLOCK_OPEN || (inBlock && type != BLOCK_CLOSE);
            if (type == END && !inBlock)
                return;
        }
    }
}
