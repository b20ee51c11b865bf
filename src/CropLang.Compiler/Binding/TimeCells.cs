using System.Text.RegularExpressions;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>
/// Reads <c>duration</c> and <c>sow</c> cells: as in the language, but with the capitals and decimal commas that a
/// spreadsheet gives them.
/// </summary>
internal static class TimeCells
{
    private const string DecimalComma = "^([0-9]+),([0-9]{1,2})(?![0-9])";
    private const string FinalUnit = "(?<=[0-9] ?)(day|week|month|year|period)s?$";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A bare number takes the <paramref name="unit"/> of the column's heading, if that has one.</summary>
    public static ExpressionSyntax Duration(Cell cell, string? unit, DiagnosticBag diagnostics)
    {
        var text = Regex.Replace(cell.Text, DecimalComma, "$1.$2");
        text = Regex.Replace(text, FinalUnit, word => word.Value.ToLowerInvariant(), AnyCase);
        var duration = Parse(text, cell, diagnostics);
        return (duration, unit?.ToLowerInvariant().TrimEnd('s')) switch
        {
            (not NumberSyntax, _) or (_, null) => duration,
            (_, ("day" or "week" or "month" or "year" or "period") and var known) =>
                new DurationSyntax(cell.Location, duration, known),
            _ => throw Table.Malformed(
                cell.Location,
                $"the heading gives this duration in '{unit}', which is no unit of time",
                "use days, weeks, months, years or periods"),
        };
    }

    public static ExpressionSyntax Sowing(Cell cell, Vocabulary vocabulary, DiagnosticBag diagnostics)
    {
        string Respelt(Match match)
        {
            var (word, lower) = (match.Value, match.Value.ToLowerInvariant());
            var meansMonth = Calendar.MonthNumber(lower) > 0 && !vocabulary.Attributes(word).Contains(word);
            return meansMonth ? lower : word;
        }

        // A spreadsheet may have turned the dots of a range into an ellipsis.
        return Parse(Regex.Replace(cell.Text.Replace("…", ".."), @"\w+", Respelt), cell, diagnostics);
    }

    // The words of a quoted cell keep their own places, and the quotes count as parentheses.
    private static ExpressionSyntax Parse(string text, Cell cell, DiagnosticBag diagnostics)
    {
        var inner = cell.TextLocation;
        var syntax = SourceParser.ParseExpression(text, inner, diagnostics);
        if (inner == cell.Location)
            return syntax;
        return syntax is NumberSyntax
            ? syntax with { Location = cell.Location }
            : new ParenthesesSyntax(cell.Location, syntax);
    }
}
