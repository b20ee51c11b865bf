using CropLang.Compiler.Semantics;

namespace CropLang.Plans;

/// <summary>A plan period by period, as the sheet and the page show it.</summary>
internal static class Timetable
{
    /// <summary>The planting that stands in each period, or null; index 0 is period 1.</summary>
    public static Planting?[] Standing(BoundModel model, PlotPlan plot)
    {
        var (calendar, standing) = (model.Calendar, new Planting?[model.Calendar.Periods]);
        foreach (var planting in plot.Plantings.Where(planting => planting.Crop != Crop.FallowName))
        {
            var duration = planting.Duration ?? model.FindCrop(planting.Crop)?.Duration ?? 1;
            var periods = Enumerable.Range(planting.Start, Math.Min(calendar.Periods, duration));
            foreach (var period in periods.Where(period => calendar.IsCyclic || period <= calendar.Periods))
                standing[calendar.Wrap(period) - 1] = planting;
        }

        return standing;
    }

    /// <summary>The season or month of a period, if the calendar has either.</summary>
    public static string? TimeOf(Calendar calendar, int period) =>
        calendar.SeasonOf(period)
            ?? (DividesYears(calendar) ? Calendar.Months[calendar.MonthOf(period, calendar.Location) - 1] : null);

    /// <summary>The year of a period, if the horizon has several and they are not simply the periods.</summary>
    public static int? YearOf(Calendar calendar, int period) =>
        DividesYears(calendar) && calendar.YearOf(calendar.Periods, calendar.Location) > 1
            ? calendar.YearOf(period, calendar.Location)
            : null;

    private static bool DividesYears(Calendar calendar) => calendar.DaysInPeriod < calendar.DaysInYear;
}
