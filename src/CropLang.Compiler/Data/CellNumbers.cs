using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Data;

/// <summary>
/// Reads the numbers of a table, with a decimal point or comma and any thousands separator. Only a number such as 1,250
/// can be read in two ways: the other numbers of its column decide, or else those of the table.
/// </summary>
internal sealed class CellNumbers
{
    private readonly Table table;
    private readonly Marks[] marksByColumn;
    private readonly Marks marksInTable;

    /// <summary>The commas in <paramref name="listColumns"/> separate items, and say nothing of decimals.</summary>
    public CellNumbers(Table table, params string[] listColumns)
    {
        this.table = table;
        marksByColumn = [.. table.Header.Select((heading, i) => i == 0 || listColumns.Contains(heading.Text)
            ? Marks.None
            : table.Rows.Aggregate(Marks.None, (marks, row) => marks | MarkOf(row[i])))];
        marksInTable = marksByColumn.Aggregate(Marks.None, (all, marks) => all | marks);
    }

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    public static bool CouldBeNumber(Cell cell) => Readings(cell) is not (null, null);

    /// <summary>A cell as the key of a row or column, so that 1.0 and 1,0 both match the number 1.</summary>
    public static string AsKey(Cell cell) => Readings(cell) is (null, { } number) && !cell.Text.Contains(" ")
        ? Numbers.Exact(number)
        : Map.KeyOf(cell.Text);

    /// <summary>
    /// Points at a cell that is text, though it seems to stand for a number: the error that computing with it gives is
    /// shown in the model. Text that the model itself spells is meant to be text.
    /// </summary>
    public static void WarnIfSpoilt(
        Cell cell, Func<string, IEnumerable<string>> spellingsInModel, DiagnosticBag diagnostics)
    {
        const string Spoilt =
            @"^([#=].+|n/a|nan|-?inf(inity)?|[-?]|\p{Sc} ?-?[\d.,]+|-?[\d.,]+( ?\p{Sc}| [\p{L}/²³]+))$";
        var looksSpoilt = !CouldBeNumber(cell)
            && Regex.IsMatch(cell.Text, Spoilt, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        if (looksSpoilt && Duration.Parse(cell.Text) is null && !spellingsInModel(cell.Text).Any())
        {
            diagnostics.Add(FileErrors.Doubtful(
                cell.Location,
                $"'{cell.Text}' is read as text, not as a number",
                "write the bare number, with any unit in the heading, or leave the cell empty"));
        }
    }

    /// <summary>A number if the cell reads as one, else its text.</summary>
    public Value ValueOf(Cell cell, int column)
    {
        var (point, comma) = Readings(cell);
        if (point is null || comma is null || point == comma)
            return (point ?? comma) is { } number ? Value.Of(number) : Value.Of(cell.Text);

        var marks = marksByColumn[column] != Marks.None ? marksByColumn[column] : marksInTable;
        return marks switch
        {
            Marks.Point => Value.Of(point.Value),
            Marks.Comma => Value.Of(comma.Value),
            _ when table.IsCommaSeparated && cell.Text.IndexOf(',') < 0 => Value.Of(point.Value),
            _ => throw new ModelException(FileErrors.AmbiguousNumber(
                cell.Location,
                cell.Text,
                table.Header[column].Text,
                Numbers.Plain(Math.Min(point.Value, comma.Value)),
                Numbers.Plain(Math.Max(point.Value, comma.Value)))),
        };
    }

    private static Marks MarkOf(Cell cell) => Readings(cell) switch
    {
        (not null, null) => Marks.Point,
        (null, not null) => Marks.Comma,
        _ => Marks.None,
    };

    private static (double? WithPoint, double? WithComma) Readings(Cell cell)
    {
        if (cell.Number is { } known)
            return (known, known);
        var text = cell.Text.Any(c => c > '~') ? new string([.. cell.Text.Select(Plain)]) : cell.Text;
        return text.Any(char.IsDigit) ? (Read(text, '.', ','), Read(text, ',', '.')) : (null, null);
    }

    /// <summary>The ASCII character for which a typographic or full-width one stands.</summary>
    public static char Plain(char c) => c switch
    {
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        '−' => '-',
        '’' => '\'',
        '\u2009' => ' ',
        _ => c,
    };

    private static double? Read(string text, char decimalMark, char thousandsMark)
    {
        var parts = text.TrimEnd('%', ' ').Split(decimalMark);
        var groups = parts[0].Split(thousandsMark, ' ', '\'');
        var isGrouped = groups[0].TrimStart('-', '+') is { Length: <= 3 } and [>= '1' and <= '9', ..]
            && groups.Skip(1).All(group => group.Length == 3 && group.All(char.IsDigit));
        if (parts.Length > 2 || (groups.Length > 1 && !isGrouped))
            return null;
        var fraction = parts.Length > 1 ? "." + parts[1] : "";
        var percent = text.EndsWith("%", StringComparison.Ordinal) ? "%" : "";
        var plain = string.Concat(groups) + fraction + percent;
        return Value.Parse(plain) is { Kind: ValueKind.Number } value ? value.Number : null;
    }
}
