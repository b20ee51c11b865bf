using System.Text;
using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>Tells UTF-8, UTF-16, UTF-32 and Windows-1252 apart, and refuses what is none of them.</summary>
internal static class TextEncodings
{
    private const int WesternCodePage = 1252;

    public static SourceText Decode(string path, byte[] bytes)
    {
        var (encoding, markLength) = Detect(bytes);

        // Ctrl-Z ends a file that old Windows tools have joined.
        var text = encoding.GetString(bytes, markLength, bytes.Length - markLength).TrimEnd('\u001A');
        var source = new SourceText(path, text);
        var undecoded = source.Text.IndexOfAny(['\uFFFD', '\uFFFE', '\0']);
        if (undecoded < 0 && encoding.CodePage == WesternCodePage)
            undecoded = FirstForeignWord(source.Text);
        if (undecoded >= 0)
            throw new ModelException(FileErrors.NotText(new Location(source, undecoded, 1)));
        return source;
    }

    /// <summary>
    /// The bytes of <paramref name="text"/> in the encoding of <paramref name="original"/>, with its byte-order mark if
    /// it has one.
    /// </summary>
    public static byte[] EncodeLike(byte[] original, string text)
    {
        var (encoding, markLength) = Detect(original);
        return [.. original.Take(markLength), .. encoding.GetBytes(text)];
    }

    private static (Encoding Encoding, int MarkLength) Detect(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (IsSingleByte(bytes) ? Western() : Encoding.UTF8, 0),
    };

    // A file with both well-formed and stray bytes is damaged UTF-8: reading it as a code page would garble the rest.
    private static bool IsSingleByte(byte[] bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        return text.IndexOf('\uFFFD') >= 0
            && text.All(c => c is < '\u0080' or '\uFFFD')
            && Encoding.UTF8.GetByteCount(text) != bytes.Length;
    }

    private static Encoding Western() => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    private static int FirstForeignWord(string text)
    {
        foreach (Match word in Regex.Matches(text, @"[A-Za-z\u0080-\u009F\u00A1-\uFFFF]+"))
        {
            if (IsForeign(word.Value))
                return word.Index;
        }

        return -1;
    }

    // Western words are mostly ASCII. Cyrillic, Greek or East Asian ones, read as Windows-1252, are mostly not, or hold
    // bytes that it leaves unused.
    private static bool IsForeign(string word)
    {
        var high = word.Count(c => c >= '\u0080');
        var highLetters = word.Count(c => c >= '\u0080' && char.IsLetter(c));
        var isAllHigh = highLetters >= 2 && high == word.Length;
        var isMostlyHigh = high >= 4 && 3 * high > 2 * word.Length && word.Distinct().Count() > 2;
        return word.Any(c => char.IsControl(c) || c == 'ƒ') || isAllHigh || isMostlyHigh;
    }
}
