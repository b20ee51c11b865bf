using Antlr4.Runtime;
using CropLang.Compiler.Diagnostics;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.Compiler.Syntax;

/// <summary>
/// Settles what line ends and braces mean before parsing: it tells blocks from maps, drops the line ends inside
/// brackets, and ends every line, also the last one of a block or a file.
/// </summary>
internal sealed class LineAndBlockPass(IReadOnlyList<IToken> tokens, TokenLocator locator, DiagnosticBag diagnostics)
{
    private readonly List<IToken> result = [];

    // Opening brackets without a partner do not join lines, so that one slip does not swallow the rest of the file.
    private readonly HashSet<int> unclosed = FindUnclosed(tokens);

    private int lineStart;
    private bool inBlock;
    private bool blockIsUnclosed;

    public static List<IToken> Apply(IReadOnlyList<IToken> tokens, TokenLocator locator, DiagnosticBag diagnostics) =>
        new LineAndBlockPass(tokens, locator, diagnostics).Run();

    private static int CloserOf(int type) => type switch
    {
        PAREN_OPEN => PAREN_CLOSE,
        BRACKET_OPEN => BRACKET_CLOSE,
        BRACE_OPEN => BRACE_CLOSE,
        _ => 0,
    };

    private static bool IsCloser(int type) => type is PAREN_CLOSE or BRACKET_CLOSE or BRACE_CLOSE;

    private static HashSet<int> FindUnclosed(IReadOnlyList<IToken> tokens)
    {
        var unclosed = new HashSet<int>();
        var open = new Stack<int>();
        var awaited = new Dictionary<int, int> { [PAREN_CLOSE] = 0, [BRACKET_CLOSE] = 0, [BRACE_CLOSE] = 0 };
        for (var i = 0; i < tokens.Count; i++)
        {
            var type = tokens[i].Type;
            if (CloserOf(type) != 0)
            {
                open.Push(i);
                awaited[CloserOf(type)]++;
            }

            while (IsCloser(type) && awaited[type] > 0)
            {
                var opener = open.Pop();
                awaited[CloserOf(tokens[opener].Type)]--;
                if (CloserOf(tokens[opener].Type) == type)
                    break;
                unclosed.Add(opener);
            }
        }

        unclosed.UnionWith(open);
        return unclosed;
    }

    private List<IToken> Run()
    {
        var depth = 0;
        for (var i = 0; i < tokens.Count - 1; i++)
        {
            var token = tokens[i];
            if (blockIsUnclosed && token.Column == 0 && Keywords.BeginsStatement(token.Type))
                CloseBlock(token);

            if (token.Type == BRACE_OPEN && depth == 0 && !inBlock && LineTakesBlock())
            {
                OpenBlock(token, unclosed.Contains(i));
            }
            else if (token.Type == BRACE_CLOSE && depth == 0 && inBlock)
            {
                CloseBlock(token, written: true);
            }
            else if (token.Type != END || depth == 0 || token.Text == ";")
            {
                if (CloserOf(token.Type) != 0 && !unclosed.Contains(i))
                    depth++;
                else if (IsCloser(token.Type) && depth > 0)
                    depth--;
                Add(token);
            }
        }

        var end = tokens[tokens.Count - 1];
        if (inBlock)
            CloseBlock(end);
        Add(Retyped(end, END));
        Add(end);
        return result;
    }

    private bool LineTakesBlock()
    {
        // A brace on a line of its own belongs to the header above it.
        while (lineStart == result.Count && result.Count > 0 && result[result.Count - 1].Type == END)
        {
            result.RemoveAt(result.Count - 1);
            lineStart = result.FindLastIndex(token => token.Type == END) + 1;
        }

        if (lineStart == result.Count)
            return false;
        var first = result[lineStart].Type;
        var takesBlock = first is CALENDAR or CROP or FALLOW or STATE or PLOT or PLOTS or TREE;
        return takesBlock || !Keywords.BeginsStatement(first);
    }

    private void OpenBlock(IToken brace, bool isUnclosed)
    {
        (inBlock, blockIsUnclosed) = (true, isUnclosed);
        if (isUnclosed)
            diagnostics.Add(SyntaxErrors.UnclosedBracket(locator.Of(brace), "}"));
        Add(Retyped(brace, BLOCK_OPEN));
    }

    private void CloseBlock(IToken at, bool written = false)
    {
        (inBlock, blockIsUnclosed) = (false, false);
        Add(Retyped(at, END));
        Add(Retyped(at, BLOCK_CLOSE));
        if (!written)
            Add(Retyped(at, END));
    }

    private void Add(IToken token)
    {
        result.Add(token);
        if (token.Type == END)
            lineStart = result.Count;
    }

    private static CommonToken Retyped(IToken token, int type) => new(token) { Type = type };
}
