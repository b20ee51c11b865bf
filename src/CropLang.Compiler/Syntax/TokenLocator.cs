using Antlr4.Runtime;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Syntax;

/// <summary>Turns ANTLR's positions, which count code points, into locations.</summary>
/// <param name="whole">Where the parsed text stands.</param>
/// <param name="text">
/// The parsed text. A quoted table cell differs from what its location covers, and is then located as a whole.
/// </param>
internal sealed class TokenLocator(Location whole, string text)
{
    private readonly int[]? offsets = text.Any(char.IsSurrogate)
        ? [.. Enumerable.Range(0, text.Length + 1).Where(i => i == text.Length || !char.IsLowSurrogate(text[i]))]
        : null;

    public Location Of(IToken token) => Of(token, token);

    public Location Of(ParserRuleContext context) => Of(context.Start, context.Stop ?? context.Start);

    private Location Of(IToken first, IToken last)
    {
        if (whole.Length != text.Length)
            return whole;
        var start = Offset(first.StartIndex);
        return new Location(whole.Source, whole.Start + start, Math.Max(0, Offset(last.StopIndex + 1) - start));
    }

    private int Offset(int codePoint) =>
        offsets is null ? Math.Min(codePoint, text.Length) : offsets[Math.Min(codePoint, offsets.Length - 1)];
}
