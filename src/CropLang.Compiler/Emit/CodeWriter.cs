using System.Text;

namespace CropLang.Compiler.Emit;

/// <summary>Writes indented C#.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    /// <summary>Writes one or more lines at the current indentation.</summary>
    public void Line(string lines = "")
    {
        foreach (var line in lines.Split('\n'))
            text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
    }

    public void Block(string header, Action body)
    {
        Line(header);
        Line("{");
        depth++;
        body();
        depth--;
        Line("}");
    }

    public override string ToString() => text.ToString();
}
