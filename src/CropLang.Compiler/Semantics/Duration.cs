using System.Text.RegularExpressions;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// A length of time that is not yet rounded. The units stay apart, since only the calendar relates them.
/// </summary>
internal sealed record Duration(double Periods = 0, double Days = 0, double Weeks = 0, double Months = 0)
{
    public static Duration Of(double amount, string unit) => unit switch
    {
        "day" => new(Days: amount),
        "week" => new(Weeks: amount),
        "month" => new(Months: amount),
        "year" => new(Months: 12 * amount),
        _ => new(Periods: amount),
    };

    /// <summary>Reads text such as <c>3 years</c>, as a table cell or <c>--set</c> gives it.</summary>
    public static Duration? Parse(string text) =>
        Regex.Match(text, @"^([0-9]+(?:\.[0-9]+)?)\s*(day|week|month|year|period)s?$") is { Success: true } match
            ? Of(Value.Parse(match.Groups[1].Value).Number, match.Groups[2].Value)
            : null;

    public Duration Plus(Duration other) =>
        new(Periods + other.Periods, Days + other.Days, Weeks + other.Weeks, Months + other.Months);

    public Duration Times(double factor) => new(Periods * factor, Days * factor, Weeks * factor, Months * factor);

    /// <summary>The days in all units but periods.</summary>
    public double InDays(double daysInYear) => Days + (7 * Weeks) + (Months * daysInYear / 12);
}
