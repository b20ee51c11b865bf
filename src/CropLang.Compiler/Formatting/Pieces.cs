using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;
using CropLang.Compiler.Syntax.Generated;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.Compiler.Formatting;

/// <summary>A token that is printed.</summary>
/// <param name="Type">As the parser saw it, so a block's braces differ from a map's.</param>
/// <param name="Text">As it was written.</param>
/// <param name="Gap">The comments, line ends and semicolons before it.</param>
/// <param name="IsSpaced">Whether a space parts it from the piece before it on the same line.</param>
internal sealed record Piece(int Type, string Text, IReadOnlyList<IToken> Gap, bool IsSpaced)
{
    public bool Opens => Type is BLOCK_OPEN or BRACE_OPEN or BRACKET_OPEN or PAREN_OPEN;

    public bool Closes => Type is BLOCK_CLOSE or BRACE_CLOSE or BRACKET_CLOSE or PAREN_CLOSE;

    public bool FollowsLineEnd => Gap.Any(token => token.Type == END && token.Text != ";");

    public bool FollowsSemicolon => Gap.Any(token => token.Text == ";");
}

/// <summary>Cuts a text without syntax errors into pieces. The last one is the end of the file.</summary>
internal static class Pieces
{
    public static List<Piece> Of(SourceText source)
    {
        var tokens = Lexing.Tokens(source.Text);
        var leaves = Leaves(source, tokens);
        var (pieces, gap) = (new List<Piece>(), new List<IToken>());
        ITerminalNode? previous = null;
        foreach (var token in tokens)
        {
            if (token.Type is END or COMMENT)
            {
                gap.Add(token);
            }
            else if (token.Type == TokenConstants.EOF)
            {
                pieces.Add(new Piece(token.Type, "", gap, IsSpaced: false));
            }
            else
            {
                // A block's brace joins its header, and what stood between them follows it.
                var leaf = leaves[token.StartIndex];
                var isBlock = leaf.Symbol.Type == BLOCK_OPEN;
                var isSpaced = previous is not null && AreSpaced(previous, leaf);
                pieces.Add(new Piece(leaf.Symbol.Type, token.Text, isBlock ? [] : gap, isSpaced));
                (previous, gap) = (leaf, isBlock ? gap : []);
            }
        }

        return pieces;
    }

    // Most keywords are names too, so only the parse tree tells a sign from a subtraction, or an index from a list.
    private static bool AreSpaced(ITerminalNode left, ITerminalNode right) =>
        (left.Symbol.Type, right.Symbol.Type) switch
        {
            (PAREN_OPEN or BRACKET_OPEN or DOT or RANGE, _) => false,
            (_, PAREN_CLOSE or BRACKET_CLOSE or DOT or RANGE or COMMA or COLON or PERCENT) => false,
            (BRACE_OPEN, BRACE_CLOSE) or (BLOCK_OPEN, BLOCK_CLOSE) => false,
            (MINUS, _) => left.Parent is CropParser.BinaryContext,
            (_, PAREN_OPEN) => right.Parent is not CropParser.CallContext,
            (_, BRACKET_OPEN) => right.Parent is not CropParser.IndexContext,
            _ => true,
        };

    private static Dictionary<int, ITerminalNode> Leaves(SourceText source, List<IToken> tokens)
    {
        var locator = new TokenLocator(new Location(source, 0, source.Text.Length), source.Text);
        List<IToken> code = [.. tokens.Where(token => token.Type != COMMENT)];
        var settled = LineAndBlockPass.Apply(code, locator, new DiagnosticBag());
        var stream = new CommonTokenStream(new ListTokenSource(settled));
        var parser = new CropParser(stream, TextWriter.Null, TextWriter.Null);
        parser.Interpreter.PredictionMode = Antlr4.Runtime.Atn.PredictionMode.SLL;

        var leaves = new Dictionary<int, ITerminalNode>();
        var pending = new Stack<IParseTree>([parser.file()]);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            if (node is ITerminalNode { Symbol.Type: not (END or TokenConstants.EOF) } leaf)
                leaves[leaf.Symbol.StartIndex] = leaf;
            for (var i = 0; i < node.ChildCount; i++)
                pending.Push(node.GetChild(i));
        }

        return leaves;
    }
}
