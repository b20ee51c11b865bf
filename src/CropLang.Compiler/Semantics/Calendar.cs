using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

/// <summary>What happens at the end of the horizon.</summary>
internal enum Horizon
{
    /// <summary>Every planting ends within it.</summary>
    Closed,

    /// <summary>Plantings may run past it.</summary>
    Open,

    /// <summary>Period 1 follows it.</summary>
    Cyclic,
}

/// <summary>The periods of a model, counted from 1.</summary>
/// <param name="Location">The calendar statement.</param>
/// <param name="Periods">The length of the horizon.</param>
/// <param name="Horizon">What happens at its end.</param>
/// <param name="Seasons">The seasons, which repeat from period 1.</param>
/// <param name="DaysInPeriod">The step; null if neither a step nor seasons give one.</param>
/// <param name="DaysInYear">360, or 364 where the step is in weeks.</param>
/// <param name="FirstMonth">The month of period 1, January being 1.</param>
internal sealed record Calendar(
    Location Location,
    int Periods,
    Horizon Horizon,
    IReadOnlyList<string> Seasons,
    double? DaysInPeriod,
    double DaysInYear,
    int FirstMonth)
{
    public static IReadOnlyList<string> Months { get; } =
    [
        "january", "february", "march", "april", "may", "june",
        "july", "august", "september", "october", "november", "december",
    ];

    public bool IsCyclic => Horizon == Horizon.Cyclic;

    /// <summary>The number of a month's name, or 0.</summary>
    public static int MonthNumber(string name) => Array.IndexOf([.. Months], name) + 1;

    /// <summary>The period that a later or earlier one stands for in a cyclic calendar.</summary>
    public int Wrap(int period) => ((((period - 1) % Periods) + Periods) % Periods) + 1;

    public string? SeasonOf(int period) => Seasons.Count == 0 ? null : Seasons[(period - 1) % Seasons.Count];

    public int MonthOf(int period, Location at) => ((FirstMonth - 1 + MonthsBefore(period, at)) % 12) + 1;

    public int YearOf(int period, Location at) => (MonthsBefore(period, at) / 12) + 1;

    /// <summary>A duration rounded up to whole periods.</summary>
    public double PeriodsIn(Duration duration, Location at)
    {
        var days = duration.InDays(DaysInYear);
        return Math.Ceiling(duration.Periods + (days == 0 ? 0 : days / Step(at)) - Numbers.Epsilon) + 0.0;
    }

    private int MonthsBefore(int period, Location at) =>
        (int)Math.Floor(((period - 1) * Step(at) * 12 / DaysInYear) + Numbers.Epsilon);

    private double Step(Location at) => DaysInPeriod ?? throw new ModelException(ValueErrors.NoYear(at));
}
