using Antlr4.Runtime;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax.Generated;

namespace CropLang.Compiler.Syntax;

/// <summary>From text to syntax trees.</summary>
internal static class SourceParser
{
    /// <summary>The deepest expression that we take: every later phase recurses over it.</summary>
    public const int MaxDepth = 200;

    public static IReadOnlyList<StatementSyntax> ParseFile(SourceText source, DiagnosticBag diagnostics)
    {
        var locator = new TokenLocator(new Location(source, 0, source.Text.Length), source.Text);
        var parser = Create(source.Text, locator, diagnostics);
        IReadOnlyList<StatementSyntax> statements = [new BrokenSyntax(new Location(source, 0, 0), ["import"])];
        diagnostics.Try(() => statements = new StatementBuilder(locator, diagnostics).File(parser.file()));
        return statements;
    }

    /// <summary>Parses a table cell that is written as in the language.</summary>
    public static ExpressionSyntax ParseExpression(string text, Location at, DiagnosticBag diagnostics)
    {
        var locator = new TokenLocator(at, text);
        var parser = Create(text, locator, diagnostics);
        try
        {
            var expression = parser.expression();
            if (parser.CurrentToken.Type == CropLexer.END && parser.TokenStream.LA(2) == TokenConstants.EOF)
                return new ExpressionBuilder(locator).Build(expression);
            throw new ModelException(SyntaxErrors.Unexpected(
                locator.Of(parser.CurrentToken),
                found: $"'{parser.CurrentToken.Text}'",
                expected: "the end of the cell",
                hint: "write it like: 90 days, march..may or [1, 3..4]"));
        }
        catch (RecognitionException error)
        {
            ((LineRecovery)parser.ErrorHandler).Report(parser, error);
            throw new AlreadyReportedException();
        }
    }

    private static DepthLimitedParser Create(string text, TokenLocator locator, DiagnosticBag diagnostics)
    {
        var lexer = new CropLexer(new CodePointCharStream(text), TextWriter.Null, TextWriter.Null);
        var tokens = new List<IToken>();
        do
        {
            var token = lexer.NextToken();
            if (token.Channel == TokenConstants.DefaultChannel)
                tokens.Add(token);
        }
        while (tokens.Count == 0 || tokens[tokens.Count - 1].Type != TokenConstants.EOF);

        var stream = new CommonTokenStream(new ListTokenSource(LineAndBlockPass.Apply(tokens, locator, diagnostics)));
        var parser = new DepthLimitedParser(stream, locator) { ErrorHandler = new LineRecovery(locator, diagnostics) };

        // The grammar's only ambiguities are operator precedences, which SLL settles just as full LL does.
        parser.Interpreter.PredictionMode = Antlr4.Runtime.Atn.PredictionMode.SLL;
        return parser;
    }

    private sealed class DepthLimitedParser(ITokenStream input, TokenLocator locator)
        : CropParser(input, TextWriter.Null, TextWriter.Null)
    {
        private int depth;

        public override void EnterRecursionRule(ParserRuleContext localctx, int state, int ruleIndex, int precedence)
        {
            if (depth == MaxDepth)
                throw new ModelException(SyntaxErrors.TooDeep(locator.Of(CurrentToken), MaxDepth));
            depth++;
            base.EnterRecursionRule(localctx, state, ruleIndex, precedence);
        }

        public override void UnrollRecursionContexts(ParserRuleContext _parentctx)
        {
            depth--;
            base.UnrollRecursionContexts(_parentctx);
        }
    }
}
