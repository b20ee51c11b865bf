namespace CropLang.Plans.Page;

/// <summary>The best plan and the bound over the time of the solve, and who found them.</summary>
internal static class ProgressSection
{
    // The first plans and bounds are often far off, and would flatten all that follows. So the chart reaches only a
    // share of the best value, or a few final gaps, to either side of it. What lies beyond runs along the edge.
    private const double ReachShare = 0.25;
    private const double ReachInGaps = 3;

    /// <summary>The last moment is the result.</summary>
    public static void Write(Markup page, IReadOnlyList<Moment> moments, string? kept)
    {
        var last = moments[^1];
        if (moments.Count < 2 || (last.Objective ?? last.Bound) is not { } best || last.Elapsed <= TimeSpan.Zero)
            return;

        var reach = Math.Max(ReachShare * Math.Abs(best), ReachInGaps * Math.Abs(best - (last.Bound ?? best)));
        var values = moments
            .SelectMany(moment => new[] { moment.Objective, moment.Bound })
            .OfType<double>()
            .Select(value => Math.Clamp(value, best - reach, best + reach))
            .ToList();
        var margin = Math.Max(0.05 * (values.Max() - values.Min()), Math.Max(1e-3 * Math.Abs(best), 1e-4));
        var chart = new Chart(values.Min() - margin, values.Max() + margin);

        var bound = "the bound that no plan can beat" + (kept is null ? "" : $" if it keeps {kept}");
        var legend = $"the solid line is the best plan so far, the dashed one {bound}";
        page.Add($"""<section id="progress"><h2>The search <small>{legend}</small></h2>""");
        chart.Open(page, "The objective of the best plan, and the bound, over time");
        foreach (var seconds in Chart.TicksIn(0, last.Elapsed.TotalSeconds))
            chart.Label(page, seconds / last.Elapsed.TotalSeconds, Markup.Amount(seconds) + " s");
        var plans = Improvements(moments, moment => moment.Objective);
        var bounds = Improvements(moments, moment => moment.Bound);
        WriteSteps(page, chart, "plan", plans, last.Elapsed);
        WriteSteps(page, chart, "bound", bounds, last.Elapsed);
        page.Add($"</svg>");
        WriteFinders(page, plans, bounds);
        page.Add($"</section>");
    }

    // A moment repeats the value that it does not improve, and its finder has no credit for that one.
    private static List<Step> Improvements(IReadOnlyList<Moment> moments, Func<Moment, double?> valueOf)
    {
        var steps = new List<Step>();
        foreach (var moment in moments)
        {
            if (valueOf(moment) is { } value && value != steps.LastOrDefault()?.Value)
                steps.Add(new Step(moment.Elapsed, value, moment.FoundBy));
        }

        return steps;
    }

    private static void WriteSteps(Markup page, Chart chart, string kind, List<Step> steps, TimeSpan end)
    {
        if (steps.Count == 0)
            return;

        // One point to a column keeps the page small however many steps there are.
        var points = steps.GroupBy(
            step => Math.Round(chart.X(Math.Min(1, step.Elapsed / end))),
            (x, sameColumn) => (X: x, Y: chart.Y(sameColumn.Last().Value), Step: sameColumn.Last())).ToList();
        page.Add($"""<path class="{kind}" d="M{points[0].X} {points[0].Y}""");
        foreach (var (x, y, _) in points.Skip(1))
            page.Add($"H{x}V{y}");
        page.Add($"""H{Chart.Right + 4}"/>""");

        foreach (var (x, y, step) in points.Where(point => point.Step.FoundBy is not null))
        {
            var title = $"{kind} {Markup.Amount(step.Value)} by {step.FoundBy}, at {Seconds(step.Elapsed)}";
            page.Add($"""<circle class="{kind}-found" cx="{x}" cy="{y}" r="2.5"><title>{title}</title></circle>""");
        }
    }

    private static void WriteFinders(Markup page, List<Step> plans, List<Step> bounds)
    {
        var finders = plans
            .Concat(bounds)
            .Where(step => step.FoundBy is not null)
            .GroupBy(step => step.FoundBy, (name, steps) => (Name: name, Last: steps.Max(step => step.Elapsed)))
            .OrderByDescending(finder => finder.Last)
            .ToList();
        if (finders.Count == 0)
            return;

        page.Add($"""
            <table id="finders"><thead><tr><th scope="col">found by</th><th scope="col" class="number">plans</th>
            <th scope="col" class="number">bounds</th><th scope="col" class="number">last improvement</th></tr></thead><tbody>
            """);
        foreach (var (name, last) in finders)
        {
            int Found(List<Step> steps) => steps.Count(step => step.FoundBy == name);
            page.Add($"""
                <tr><td>{name}</td><td class="number">{Found(plans)}</td>
                <td class="number">{Found(bounds)}</td><td class="number">{Seconds(last)}</td></tr>
                """);
        }

        page.Add($"</tbody></table>");
    }

    private static string Seconds(TimeSpan time) => Markup.Amount(Math.Round(time.TotalSeconds, 2)) + " s";

    private sealed record Step(TimeSpan Elapsed, double Value, string? FoundBy);
}
