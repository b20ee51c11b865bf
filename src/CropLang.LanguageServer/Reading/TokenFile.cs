using Antlr4.Runtime;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;
using CropLang.Compiler.Syntax;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Reading;

/// <summary>
/// A model file as the lexer and the line-and-block pass see it. Unlike syntax trees, this keeps the line that is being
/// typed.
/// </summary>
internal sealed class TokenFile
{
    public TokenFile(SourceText source)
    {
        Source = source;
        var locator = new TokenLocator(new Location(source, 0, source.Text.Length), source.Text);
        var all = Lexing.Tokens(source.Text).ToLookup(token => token.Type == COMMENT);
        Token Located(IToken token) => new(token.Type, locator.Of(token));
        Comments = [.. all[true].Select(Located)];
        var passed = LineAndBlockPass.Apply([.. all[false]], locator, new DiagnosticBag());
        Tokens = [.. passed.SkipLast(1).Select(Located)];
        Statements = [.. Split(Tokens)];
    }

    public SourceText Source { get; }

    /// <summary>
    /// Without comments. A line end or a block's brace that the second pass supplies has the place of the token after
    /// it.
    /// </summary>
    public IReadOnlyList<Token> Tokens { get; }

    public IReadOnlyList<Token> Comments { get; }

    public IReadOnlyList<Statement> Statements { get; }

    /// <summary>The paths of the imports and the data files.</summary>
    public IEnumerable<Token> Paths => Tokens
        .Zip(Tokens.Skip(1))
        .Where(pair => pair is { First.Type: IMPORT or FROM, Second.Type: TEXT })
        .Select(pair => pair.Second);

    /// <summary>A name as it must be written: in backticks unless it is one word and not reserved.</summary>
    public static string Spell(string name)
    {
        var isPlain = Lexing.Tokens(name) is [{ Type: NAME or (>= AND and <= UNIT) } only, _]
            && !Keywords.IsReserved(only.Type)
            && only.Text == name;
        return isPlain ? name : $"`{name}`";
    }

    public Statement? StatementAt(int offset) =>
        Statements.FirstOrDefault(statement => statement.Location.Touches(offset));

    /// <summary>
    /// What the author says of a line: the comment at its end, or else those above it or above the run of like
    /// statements that it stands in.
    /// </summary>
    public string? CommentOn(int line)
    {
        var byLine = Comments.Where(comment => !comment.Text.Contains("ignore CROP", StringComparison.Ordinal))
            .ToDictionary(comment => comment.Location.Line, comment => comment.Text.TrimStart('#').Trim());
        if (byLine.TryGetValue(line, out var trailing))
            return trailing;

        var keywords = Statements.ToLookup(statement => statement.Location.Line, statement => statement.Head[0].Type);
        while (keywords[line].Intersect(keywords[line - 1]).Any())
            line--;
        var above = Enumerable.Range(1, Math.Max(0, line - 1))
            .Reverse()
            .TakeWhile(each => Source.Line(each - 1).TrimStart().StartsWith('#'))
            .Reverse()
            .Where(byLine.ContainsKey)
            .ToList();
        return above.Count == 0 ? null : string.Join('\n', above.Select(each => byLine[each]));
    }

    private static IEnumerable<Statement> Split(IEnumerable<Token> tokens)
    {
        List<Token> head = [];
        List<List<Token>>? entries = null;
        Token? last = null;
        var inBlock = false;
        foreach (var token in tokens)
        {
            if (token.Type == END && !inBlock)
            {
                if (head.Count > 0)
                {
                    var filled = entries?.Where(entry => entry.Count > 0) ?? [];
                    yield return new Statement(head[0].Location.Through(last!.Location), head, [.. filled]);
                }

                (head, entries) = ([], null);
                continue;
            }

            if (token.Type == BLOCK_OPEN)
                (inBlock, entries) = (true, [[]]);
            else if (token.Type == BLOCK_CLOSE)
                inBlock = false;
            else if (token.Type == END)
                entries!.Add([]);
            else
                (inBlock ? entries![^1] : head).Add(token);

            if (token.Type != END && (token.Type != BLOCK_CLOSE || token.Text == "}"))
                last = token;
        }
    }
}
