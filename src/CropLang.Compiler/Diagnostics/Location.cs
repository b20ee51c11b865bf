using System.Text.RegularExpressions;

namespace CropLang.Compiler.Diagnostics;

/// <summary>A stretch of a source file.</summary>
internal readonly record struct Location(SourceText Source, int Start, int Length)
{
    public int End => Start + Length;

    public int Line => Source.LineAt(Start) + 1;

    public int Column => Start - Source.StartOf(Line - 1) + 1;

    /// <summary>The covered text, letter for letter.</summary>
    public string Written => Source.Text.Substring(Start, Length);

    /// <summary>The covered text on one line, without comments.</summary>
    public string Text => Regex.Replace(Written, @"\s*(#[^""`\r\n]*)?[\r\n]\s*", " ");

    /// <summary>The start of a file whose text is not at hand.</summary>
    public static Location Of(string path) => new(new SourceText(path, ""), 0, 0);

    public Location Part(int start, int length) => new(Source, Start + start, length);

    public Location Through(Location last) => new(Source, Start, last.End - Start);

    public override string ToString() => $"{Source.Path}:{Line}";
}
