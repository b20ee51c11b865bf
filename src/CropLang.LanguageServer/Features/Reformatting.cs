using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;
using CropLang.LanguageServer.Protocol;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Features;

internal static class Reformatting
{
    /// <summary>What <c>crop fmt</c> would do. Nothing while the text has syntax errors.</summary>
    public static IEnumerable<Lsp.TextEdit> Edits(SourceText source) =>
        Formatter.Format(source.Text) is { } formatted && formatted != source.Text
            ? [new Location(source, 0, source.Text.Length).ReplacedBy(formatted)]
            : [];
}
