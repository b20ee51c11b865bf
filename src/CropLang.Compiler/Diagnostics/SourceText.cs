namespace CropLang.Compiler.Diagnostics;

/// <summary>The decoded text of a model or data file.</summary>
internal sealed class SourceText(string path, string text)
{
    private int[]? lineStarts;

    public string Path { get; } = path;

    public string Text { get; } = text;

    private int[] LineStarts => lineStarts ??= FindLineStarts();

    /// <summary>The line, from 0, that holds an offset.</summary>
    public int LineAt(int offset)
    {
        var found = Array.BinarySearch(LineStarts, offset);
        return found >= 0 ? found : ~found - 1;
    }

    public int StartOf(int line) => LineStarts[Math.Min(line, LineStarts.Length - 1)];

    public string Line(int line)
    {
        var end = line + 1 < LineStarts.Length ? LineStarts[line + 1] : Text.Length;
        return Text.Substring(LineStarts[line], end - LineStarts[line]).TrimEnd('\r', '\n');
    }

    private int[] FindLineStarts()
    {
        var starts = new List<int> { 0 };
        for (var i = 0; i < Text.Length; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
                starts.Add(i + 1);
        }

        return [.. starts];
    }
}
