using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Formatting;

/// <summary>
/// The one style of a model. The author chooses where lines break; the formatter chooses indentation, spaces, blank
/// lines and columns. It moves tokens and comments, and never changes one.
/// </summary>
internal static class Formatter
{
    /// <summary>Null if the text has syntax errors. Line ends follow the text's first one.</summary>
    public static string? Format(string text) => Format(new SourceText("", text), new DiagnosticBag());

    /// <summary>Null if the text has syntax errors, which go to <paramref name="diagnostics"/>.</summary>
    public static string? Format(SourceText source, DiagnosticBag diagnostics)
    {
        SourceParser.ParseFile(source, diagnostics);
        if (diagnostics.HasErrors)
            return null;

        var firstEnd = source.Text.IndexOf('\n');
        var lineEnd = firstEnd > 0 && source.Text[firstEnd - 1] == '\r' ? "\r\n" : "\n";
        return string.Concat(Columns.Align(LineBreaker.Break(Pieces.Of(source))).Select(line => line + lineEnd));
    }
}
