using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

/// <summary>The meaning of PERIODS: numbers, months, seasons, ranges of them, and lists of those.</summary>
internal static class PeriodSets
{
    public static bool Contains(this Calendar calendar, Value periods, int period, Location at) => periods.Kind switch
    {
        // Every item is looked at, so that a misspelt one is an error whatever stands before it.
        ValueKind.List => periods.Items.Aggregate(false, (found, item) => calendar.Contains(item, period, at) | found),
        ValueKind.Range => calendar.InRange(periods.Items[0], periods.Items[1], period, at),
        _ => calendar.InRange(periods, periods, period, at),
    };

    /// <summary>Whether a month or season lies in a range of them, which may wrap around the year.</summary>
    public static bool InRound(IReadOnlyList<string> round, string first, string last, string name)
    {
        var from = round.TakeWhile(item => item != first).Count();
        var nameOrEnd = Enumerable.Range(from, round.Count)
            .Select(i => round[i % round.Count])
            .FirstOrDefault(item => item == name || item == last);
        return nameOrEnd == name;
    }

    /// <summary>The seasons or the months, whichever holds both ends of a range.</summary>
    public static IReadOnlyList<string> RoundOf(this Calendar calendar, Value first, Value last, Location at)
    {
        foreach (var round in new[] { calendar.Seasons, Calendar.Months })
        {
            if (round.Contains(first.Name) && round.Contains(last.Name))
                return round;
        }

        if (calendar.Seasons.Contains(first.Name))
            throw last.IsNot("a season", at);
        if (Calendar.Months.Contains(first.Name))
            throw last.IsNot("a month", at);
        throw first.IsNot("a period, month or season", at);
    }

    private static bool InRange(this Calendar calendar, Value first, Value last, int period, Location at)
    {
        if (first.Kind != ValueKind.Number)
        {
            var round = calendar.RoundOf(first, last, at);
            var name = ReferenceEquals(round, Calendar.Months)
                ? Calendar.Months[calendar.MonthOf(period, at) - 1]
                : calendar.SeasonOf(period)!;
            return InRound(round, first.Name!, last.Name!, name);
        }

        if (last.Kind != ValueKind.Number)
            throw last.IsNot("a period number", at);
        var from = Conversions.Whole(first.Number, 1, int.MaxValue, "a period", at);
        var to = Conversions.Whole(last.Number, 0, int.MaxValue, "a period", at);
        if (from <= to)
            return from <= period && period <= to;
        if (calendar.IsCyclic)
            return period >= from || period <= to;
        throw new ModelException(ValueErrors.OutOfRange(
            at, "a range of periods", $"{from}..{to}", "in ascending order, unless the calendar is cyclic"));
    }
}
