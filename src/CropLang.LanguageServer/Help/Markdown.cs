using System.Text.RegularExpressions;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Help;

/// <summary>Builds Markdown in which a user's text stays text: no link, image or HTML comes of it.</summary>
internal static partial class Markdown
{
    public static string Escape(string text) => Special().Replace(text, @"\$0").ReplaceLineEndings(" ");

    public static string Code(string text)
    {
        var fence = "```";
        while (text.Contains(fence, StringComparison.Ordinal))
            fence += '`';
        return $"{fence}crop\n{text}\n{fence}";
    }

    public static MarkupContent Paragraphs(params IEnumerable<string?> parts) => new()
    {
        Kind = MarkupKind.Markdown,
        Value = string.Join("\n\n", parts.Where(part => !string.IsNullOrEmpty(part))),
    };

    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few of a list that may be long.</summary>
    public static IEnumerable<string> Some(IReadOnlyList<string> items, int most) =>
        items.Count <= most ? items : [.. items.Take(most - 1), $"and {items.Count - most + 1} more"];

    [GeneratedRegex(@"[\\`*\[\]<>#|~&]|(?<![\p{L}\d])_|_(?![\p{L}\d])")]
    private static partial Regex Special();
}
