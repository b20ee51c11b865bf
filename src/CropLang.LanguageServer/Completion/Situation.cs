using CropLang.Compiler.Diagnostics;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Reading;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Completion;

/// <summary>What stands before the cursor in its statement.</summary>
/// <param name="Replaced">The word being typed, which a choice replaces; empty between words.</param>
/// <param name="Head">The statement up to that word, or up to its block.</param>
/// <param name="Entry">The line of the block up to that word; null outside a block.</param>
internal sealed record Situation(Location Replaced, IReadOnlyList<Token> Head, IReadOnlyList<Token>? Entry)
{
    /// <summary>The line being typed: a statement or an entry.</summary>
    public IReadOnlyList<Token> Line => Entry ?? Head;

    public bool InText => Replaced.Written.StartsWith('"');

    /// <summary>The keyword that says what kind of statement it is. For a preference, that of its rule.</summary>
    public int Keyword => Head switch
    {
        [{ Type: PREFER }, { Type: FORBID or WAIT or INCLUDE or SEPARATE or REQUIRE or DEMAND } rule, ..] => rule.Type,
        [{ Type: PREFER or EXPECT }, ..] => REQUIRE,
        [var first, ..] => first.Type,
        _ => 0,
    };

    /// <summary>Null inside a comment or a number.</summary>
    public static Situation? At(TokenFile file, int offset)
    {
        bool Holds(Token token) => token.Location.Start < offset && offset <= token.Location.End;
        static bool IsTyped(Token token) => token.IsWord || token.IsText || token.Type == NUMBER;
        var current = file.Tokens.LastOrDefault(token => Holds(token) && IsTyped(token));
        var isAfterText = current?.Type == TEXT && offset == current.Location.End;
        if (file.Comments.Any(Holds) || current?.Type == NUMBER || isAfterText)
            return null;

        // Text that is not closed runs to the end of the line, and that is not the user's to lose.
        var replaced = current switch
        {
            null => new Location(file.Source, offset, 0),
            { Type: UNCLOSED_TEXT } => current.Location.Part(0, offset - current.Location.Start),
            _ => current.Location,
        };
        List<Token> head = [];
        List<Token>? entry = null;
        foreach (var token in file.Tokens.TakeWhile(token => token.Location.Start < replaced.Start))
        {
            if (token.Type == BLOCK_OPEN || (token.Type == END && entry is not null))
                entry = [];
            else if (token.Type is BLOCK_CLOSE or END)
                (head, entry) = (token.Type == END ? [] : [token], null);
            else
                (entry ?? head).Add(token);
        }

        var isStray = head is [{ Type: BLOCK_CLOSE }, ..] || (entry is not null && head.Count == 0);
        return isStray ? null : new Situation(replaced, head, entry);
    }

    /// <summary>The indexes in <see cref="Line"/> of the brackets that are still open, innermost first.</summary>
    public IEnumerable<int> OpenBrackets()
    {
        var open = new Stack<int>();
        foreach (var (i, token) in Line.Index())
        {
            if (token.Opens)
                open.Push(i);
            else if (token.Closes)
                open.TryPop(out _);
        }

        return open;
    }

    /// <summary>Whether the cursor is among the arguments of <c>total</c> or its kin; the name if so.</summary>
    public string? Aggregate() => OpenBrackets()
        .Where(i => i > 0 && Line[i].Type == PAREN_OPEN)
        .Select(i => Line[i - 1].Text)
        .FirstOrDefault(Glossary.Aggregates.ContainsKey);

    public bool Has(int type) => Line.Any(token => token.Type == type);
}
