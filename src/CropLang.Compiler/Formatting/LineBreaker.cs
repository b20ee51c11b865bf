using System.Text;
using Antlr4.Runtime;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.Compiler.Formatting;

/// <summary>A line of output. One without cells or a comment is blank.</summary>
internal sealed class Line(int indent)
{
    public int Indent { get; } = indent;

    /// <summary>
    /// The code, to be joined by spaces. A block on one line has a cell for its header and one for each entry.
    /// </summary>
    public List<StringBuilder> Cells { get; } = [];

    public string? Comment { get; set; }
}

/// <summary>Sorts pieces and comments into indented lines.</summary>
internal sealed class LineBreaker(List<Piece> pieces)
{
    private readonly List<Line> lines = [];

    // The indent of the line on which each open bracket stands.
    private readonly Stack<int> open = new();
    private bool blockIsTall;

    private Line Last => lines[lines.Count - 1];

    private int InnerIndent => open.Count == 0 ? 0 : open.Peek() + 1;

    public static IReadOnlyList<Line> Break(List<Piece> pieces) => new LineBreaker(pieces).Run();

    private List<Line> Run()
    {
        for (var i = 0; i < pieces.Count; i++)
        {
            var (piece, before) = (pieces[i], i == 0 ? null : pieces[i - 1]);
            var followsBlank = AddComments(piece.Gap, mayBeBlank: before is { Opens: false });
            if (piece.Type == TokenConstants.EOF)
                break;

            var isAtEdge = before?.Type == BLOCK_OPEN || piece.Type == BLOCK_CLOSE;
            var beginsStatement = before is null || (piece.FollowsSemicolon && open.Count == 0);
            if (beginsStatement || piece.FollowsLineEnd || (isAtEdge && blockIsTall))
            {
                var line = StartLine(piece.Closes ? open.Peek() : InnerIndent, followsBlank && !piece.Closes);
                line.Cells.Add(new StringBuilder(piece.Text));
            }
            else
            {
                var opensRow = piece.Type == BLOCK_OPEN && !IsTall(i);
                Continue(piece, endsEntry: piece.FollowsSemicolon && !isAtEdge, opensRow);
            }

            if (piece.Type == BLOCK_OPEN)
                blockIsTall = IsTall(i);
            if (piece.Opens)
                open.Push(Last.Indent);
            else if (piece.Closes)
                open.Pop();
        }

        return lines;
    }

    private bool IsTall(int brace)
    {
        var end = pieces.FindIndex(brace, piece => piece.Type == BLOCK_CLOSE);
        return pieces.FindIndex(brace + 1, end - brace, piece => piece.FollowsLineEnd) >= 0;
    }

    private void Continue(Piece piece, bool endsEntry, bool opensRow)
    {
        var cell = Last.Cells[Last.Cells.Count - 1];
        if (endsEntry)
            cell.Append(';');
        if (opensRow || (endsEntry && !blockIsTall))
            Last.Cells.Add(new StringBuilder(piece.Text));
        else
            cell.Append(piece.IsSpaced ? " " : "").Append(piece.Text);
    }

    // Returns whether a blank line follows the last comment.
    private bool AddComments(IReadOnlyList<IToken> gap, bool mayBeBlank)
    {
        var lineEnds = 0;
        foreach (var token in gap.Where(token => token.Text != ";"))
        {
            if (token.Type == END)
            {
                lineEnds++;
                continue;
            }

            var isTrailing = lineEnds == 0 && lines.Count > 0;
            var line = isTrailing ? Last : StartLine(InnerIndent, mayBeBlank && lineEnds > 1);
            line.Comment = token.Text.TrimEnd();
            (lineEnds, mayBeBlank) = (0, mayBeBlank || !isTrailing);
        }

        return mayBeBlank && lineEnds > 1;
    }

    private Line StartLine(int indent, bool afterBlank)
    {
        if (afterBlank)
            lines.Add(new Line(0));
        lines.Add(new Line(indent));
        return Last;
    }
}
