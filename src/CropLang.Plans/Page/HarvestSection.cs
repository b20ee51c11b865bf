namespace CropLang.Plans.Page;

/// <summary>For each crop with a demand, a chart and a table of its harvest against that demand.</summary>
internal static class HarvestSection
{
    private const int MostLabels = 12;

    public static void Write(Markup page, ShownPlan plan, IEnumerable<Measurement> measurements)
    {
        var crops = measurements.Where(measurement => measurement.Rule.IsDemand && measurement.Sides[1] > 0).GroupBy(demand => demand.Slice.Crop!).ToList();
        if (crops.Count == 0)
            return;

        page.Add($"""<section id="harvest"><h2>Harvest against demand <small>bars are harvests and lines demands, in the periods that have a demand</small></h2><div class="cards">""");
        foreach (var crop in crops.OrderBy(crop => crop.Key.Index))
        {
            List<Need> needs = [.. crop.GroupBy(demand => demand.Slice.Period, (period, all) => new Need(period, all.First().Sides[0], all.Max(demand => demand.Sides[1])))];
            var missed = needs.Count(need => need.IsShort);
            page.Add($"""<div class="card"><h3>{crop.Key.Name} <small class="{(missed > 0 ? "alert" : "")}">{(missed > 0 ? $"short in {missed} of {needs.Count}" : "always met")}</small></h3>""");
            WriteChart(page, plan, crop.Key.Name, needs);
            page.Add($"""<details><summary>Figures</summary><table><thead><tr><th>Period<th class="number">Harvest<th class="number">Demand</thead>""");
            foreach (var need in needs.OrderBy(need => need.Period))
                page.Add($"""<tr class="{(need.IsShort ? "alert" : "")}"><td>{need.Period}{(need.IsShort ? " short" : "")}<td class="number">{Markup.Amount(need.Harvest)}<td class="number">{Markup.Amount(need.Demand)}""");
            page.Add($"</table></details></div>");
        }

        page.Add($"</div></section>");
    }

    private static void WriteChart(Markup page, ShownPlan plan, string crop, List<Need> needs)
    {
        var (chart, periods) = (new Chart(0, 1.05 * needs.Max(need => Math.Max(need.Harvest, need.Demand))), plan.Calendar.Periods);
        var half = Math.Min(20, (chart.X(1.0 / periods) - chart.Left) / 2);
        chart.Open(page, $"The harvest of {crop} against its demand, by period");
        foreach (var (period, harvest, demand) in needs)
        {
            var x = chart.X((period - 0.5) / periods);
            page.Add($"""<path fill="{plan.ColourOf(crop)}" d="M{x - (0.7 * half)} {Chart.Bottom}V{chart.Y(harvest)}h{1.4 * half}V{Chart.Bottom}Z"/>""");
            page.Add($"""<path class="demand" d="M{x - half} {chart.Y(demand)}h{2 * half}"/>""");
        }

        foreach (var period in Enumerable.Range(1, periods).Where(period => period % ((periods + MostLabels - 1) / MostLabels) == 0))
            chart.Label(page, (period - 0.5) / periods, $"{period}");
        page.Add($"</svg>");
    }

    private sealed record Need(int Period, double Harvest, double Demand)
    {
        public bool IsShort => Harvest < Demand - Compiler.Semantics.Numbers.RowTolerance;
    }
}
