using CropLang.Compiler.Diagnostics;
using CropLang.LanguageServer.Workspaces;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Protocol;

/// <summary>Between the compiler's offsets and the protocol's positions. Both count UTF-16 units.</summary>
internal static class Positions
{
    /// <summary>A position beyond the end of a line or of the text means that end.</summary>
    public static int OffsetOf(this SourceText source, Lsp.Position position)
    {
        var line = Math.Max(0, position.Line);
        if (line > source.LineAt(source.Text.Length))
            return source.Text.Length;
        return source.StartOf(line) + Math.Clamp(position.Character, 0, source.Line(line).Length);
    }

    public static Lsp.Position PositionOf(this SourceText source, int offset)
    {
        var line = source.LineAt(offset);
        return new Lsp.Position(line, Math.Min(offset - source.StartOf(line), source.Line(line).Length));
    }

    public static Lsp.Range ToRange(this Location at) =>
        new(at.Source.PositionOf(at.Start), at.Source.PositionOf(at.End));

    public static Lsp.Location ToLocation(this Location at, FileView files) =>
        new() { Uri = files.UriOf(at.Source.Path), Range = at.ToRange() };

    public static Lsp.TextEdit ReplacedBy(this Location at, string text) =>
        new() { Range = at.ToRange(), NewText = text };

    public static Lsp.WorkspaceEdit ToEdit(this IEnumerable<(Location At, string Text)> changes, FileView files)
    {
        var edits = changes
            .GroupBy(change => files.UriOf(change.At.Source.Path), change => change.At.ReplacedBy(change.Text))
            .ToDictionary(file => file.Key, file => file.Distinct().ToList().AsEnumerable());
        return new() { Changes = edits };
    }
}
