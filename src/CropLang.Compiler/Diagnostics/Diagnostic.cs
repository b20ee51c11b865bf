using System.Globalization;
using System.Text;
using CropLang.Compiler.Diagnostics;

namespace CropLang;

/// <summary>How much a <see cref="Diagnostic"/> matters.</summary>
public enum Severity
{
    /// <summary>The model cannot be used.</summary>
    Error,

    /// <summary>The model can be used, but may not say what its author meant.</summary>
    Warning,
}

/// <summary>A located message about a model, its data or a plan.</summary>
public sealed class Diagnostic
{
    private const int WidestExcerpt = 160;

    internal Diagnostic(int number, Location location, string message, string hint, Severity severity = Severity.Error)
    {
        Number = number;
        Location = location;
        Message = message;
        Hint = hint;
        Severity = severity;
    }

    /// <summary>The stable code, such as <c>CROP0201</c>.</summary>
    public string Code => "CROP" + Number.ToString("0000", CultureInfo.InvariantCulture);

    /// <summary>Error or warning.</summary>
    public Severity Severity { get; }

    /// <summary>What is wrong.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Hint { get; }

    /// <summary>The file at fault.</summary>
    public string Path => Location.Source.Path;

    /// <summary>The line, from 1.</summary>
    public int Line => Location.Line;

    /// <summary>The column, from 1.</summary>
    public int Column => Location.Column;

    /// <summary>The line on which the marked text ends.</summary>
    public int EndLine => End.Line;

    /// <summary>The column just after the marked text.</summary>
    public int EndColumn => End.Column;

    internal int Number { get; }

    internal Location Location { get; }

    /// <summary>The severity as reports spell it.</summary>
    internal string Level => Severity == Severity.Error ? "error" : "warning";

    private Location End => Location with { Start = Location.End, Length = 0 };

    /// <summary>
    /// The message as the command line shows it: position and code, the source line, a marker and the hint.
    /// </summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        text.Append($"{Printable(Path)}:{Line}:{Column}: {Level} {Code}: {Printable(Message)}\n");

        var line = Location.Source.Line(Line - 1);
        if (line.Length > 0)
        {
            var skipped = Column > WidestExcerpt ? Math.Min(line.Length, Column - (WidestExcerpt / 2)) : 0;
            var excerpt = line.Substring(skipped, Math.Min(WidestExcerpt, line.Length - skipped));
            var indent = Column - 1 - skipped;
            var gutter = Line.ToString(CultureInfo.InvariantCulture);
            text.Append($"  {gutter} | {Printable(excerpt)}\n");
            text.Append(' ', gutter.Length + 3).Append("| ").Append(' ', indent);
            text.Append('^', Math.Max(1, Math.Min(Location.Length, excerpt.Length - indent))).Append('\n');
        }

        return text.Append("  hint: ").Append(Printable(Hint)).ToString();
    }

    /// <summary>Keeps a user's text from steering the terminal that shows it.</summary>
    internal static string Printable(string text) =>
        text.Any(char.IsControl) ? new string([.. text.Select(c => char.IsControl(c) ? ' ' : c)]) : text;

    internal Diagnostic AsError() => new(Number, Location, Message, Hint);

    internal Diagnostic WithContext(string context) => new(Number, Location, $"{Message} ({context})", Hint, Severity);
}
