namespace CropLang.Plans.Page;

/// <summary>For each crop with a demand, a chart and a table of its harvest against that demand.</summary>
internal static class HarvestSection
{
    private const int MostLabels = 12;

    // The value axis reaches a little beyond the highest bar.
    private const double Headroom = 1.05;
    private const double WidestHalfPeriod = 20;

    public static void Write(Markup page, ShownPlan plan, IEnumerable<Measurement> measurements)
    {
        var crops = measurements
            .Where(measurement => measurement.Rule.IsDemand && measurement.Sides[1] > 0)
            .GroupBy(demand => demand.Slice.Crop!)
            .ToList();
        if (crops.Count == 0)
            return;

        var legend = "bars are harvests and lines demands, in the periods that have a demand";
        page.Add($"""
            <section id="harvest"><h2>Harvest against demand <small>{legend}</small></h2><div class="cards">
            """);
        foreach (var crop in crops.OrderBy(crop => crop.Key.Index))
        {
            List<Need> needs = [.. crop.GroupBy(demand => demand.Slice.Period, NeedIn)];
            var missed = needs.Count(need => need.IsShort);
            var (kind, verdict) = missed > 0 ? ("alert", $"short in {missed} of {needs.Count}") : ("", "always met");
            page.Add($"""<div class="card"><h3>{crop.Key.Name} <small class="{kind}">{verdict}</small></h3>""");
            WriteChart(page, plan, crop.Key.Name, needs);
            WriteFigures(page, needs);
        }

        page.Add($"</div></section>");
    }

    private static Need NeedIn(int period, IEnumerable<Measurement> demands) =>
        new(period, demands.First().Sides[0], demands.Max(demand => demand.Sides[1]));

    private static void WriteChart(Markup page, ShownPlan plan, string crop, List<Need> needs)
    {
        var chart = new Chart(0, Headroom * needs.Max(need => Math.Max(need.Harvest, need.Demand)));
        var periods = plan.Calendar.Periods;
        var half = Math.Min(WidestHalfPeriod, (chart.X(1.0 / periods) - chart.Left) / 2);
        var (colour, barWidth) = (plan.ColourOf(crop), 1.4 * half);
        chart.Open(page, $"The harvest of {crop} against its demand, by period");
        foreach (var (period, harvest, demand) in needs)
        {
            var x = chart.X((period - 0.5) / periods);
            var (left, top) = (x - (0.7 * half), chart.Y(harvest));
            page.Add($"""<path fill="{colour}" d="M{left} {Chart.Bottom}V{top}h{barWidth}V{Chart.Bottom}Z"/>""");
            page.Add($"""<path class="demand" d="M{x - half} {chart.Y(demand)}h{2 * half}"/>""");
        }

        var labelStep = (periods + MostLabels - 1) / MostLabels;
        foreach (var period in Enumerable.Range(1, periods).Where(period => period % labelStep == 0))
            chart.Label(page, (period - 0.5) / periods, $"{period}");
        page.Add($"</svg>");
    }

    // Also closes the card.
    private static void WriteFigures(Markup page, List<Need> needs)
    {
        page.Add($"""
            <details><summary>Figures</summary><table><thead><tr><th>Period<th class="number">Harvest<th class="number">Demand</thead>
            """);
        foreach (var need in needs.OrderBy(need => need.Period))
        {
            var (kind, mark) = need.IsShort ? ("alert", " short") : ("", "");
            var (harvest, demand) = (Markup.Amount(need.Harvest), Markup.Amount(need.Demand));
            page.Add($"""
                <tr class="{kind}"><td>{need.Period}{mark}<td class="number">{harvest}<td class="number">{demand}
                """);
        }

        page.Add($"</table></details></div>");
    }

    private sealed record Need(int Period, double Harvest, double Demand)
    {
        public bool IsShort => Harvest < Demand - Compiler.Semantics.Numbers.RowTolerance;
    }
}
