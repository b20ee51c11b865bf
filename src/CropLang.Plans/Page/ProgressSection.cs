using Moment = (System.TimeSpan Elapsed, double? Objective, double? Bound);

namespace CropLang.Plans.Page;

/// <summary>The best plan and the bound over the time of the solve.</summary>
internal static class ProgressSection
{
    /// <summary>The last moment is the result.</summary>
    public static void Write(Markup page, IReadOnlyList<Moment> moments, string? kept)
    {
        var last = moments[^1];
        if (moments.Count < 2 || (last.Objective ?? last.Bound) is not { } best || last.Elapsed <= TimeSpan.Zero)
            return;

        // The first plans and bounds are often far off, and would flatten all that follows. They run along the chart's edge.
        var reach = Math.Max(0.25 * Math.Abs(best), 3 * Math.Abs(best - (last.Bound ?? best)));
        var values = moments.SelectMany(moment => new[] { moment.Objective, moment.Bound }).OfType<double>().Select(value => Math.Clamp(value, best - reach, best + reach)).ToList();
        var margin = Math.Max(0.05 * (values.Max() - values.Min()), Math.Max(1e-3 * Math.Abs(best), 1e-4));
        var chart = new Chart(values.Min() - margin, values.Max() + margin);

        var bound = "the bound that no plan can beat" + (kept is null ? "" : $" if it keeps {kept}");
        var legend = $"the solid line is the best plan so far, the dashed one {bound}";
        page.Add($"""<section id="progress"><h2>The search <small>{legend}</small></h2>""");
        chart.Open(page, "The objective of the best plan, and the bound, over time");
        foreach (var seconds in Chart.TicksIn(0, last.Elapsed.TotalSeconds))
            chart.Label(page, seconds / last.Elapsed.TotalSeconds, Markup.Amount(seconds) + " s");
        WriteSteps(page, chart, "plan", moments, moment => moment.Objective);
        WriteSteps(page, chart, "bound", moments, moment => moment.Bound);
        page.Add($"</svg></section>");
    }

    private static void WriteSteps(Markup page, Chart chart, string kind, IReadOnlyList<Moment> moments, Func<Moment, double?> valueOf)
    {
        var points = moments.Where(moment => valueOf(moment) is not null)
            .Select(moment => (X: Math.Round(chart.X(Math.Min(1, moment.Elapsed / moments[^1].Elapsed))), Y: chart.Y(valueOf(moment)!.Value)))
            .GroupBy(point => point.X, (_, sameColumn) => sameColumn.Last()).ToList();
        if (points.Count == 0)
            return;
        page.Add($"""<path class="{kind}" d="M{points[0].X} {points[0].Y}""");
        foreach (var (x, y) in points.Skip(1))
            page.Add($"H{x}V{y}");
        page.Add($"""h4"/>""");
    }
}
