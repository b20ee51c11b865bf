namespace CropLang.Plans.Page;

/// <summary>The plots-by-periods calendar, in as many bands of periods as a sheet of paper takes.</summary>
internal sealed class CalendarSection
{
    // Beyond this many plots, those that are planted alike share a row.
    private const int MostSeparateRows = 200;
    private const int MostRows = 500;
    private const int MostCells = 60_000;

    // Widths are in letters.
    private const int BandWidth = 125;
    private const int WidestLabel = 22;

    private readonly ShownPlan plan;
    private readonly List<List<ShownPlot>> rows;
    private readonly int unshown;
    private readonly HashSet<(string?, int?)> broken;
    private readonly bool showsAreas;
    private readonly int labelWidth;
    private readonly double periodWidth;

    public CalendarSection(ShownPlan plan, IEnumerable<Breach> breaches)
    {
        this.plan = plan;
        broken = [.. breaches.Select(breach => (breach.Plot, breach.Period))];
        var alike = plan.Plots.Count > MostSeparateRows
            ? plan.Plots.GroupBy(Looks).OrderByDescending(group => group.Count())
            : plan.Plots.GroupBy(plot => plot.Plot.IsUnlimited && plan.Plots.Count > 20 ? $"{plot.Plot.Index} {Looks(plot)}" : plot.Name).AsEnumerable();
        rows = [.. alike.Take(Math.Clamp(MostCells / plan.Calendar.Periods, 1, MostRows)).Select(group => group.ToList())];
        unshown = plan.Plots.Count - rows.Sum(row => row.Count);
        showsAreas = plan.Plots.Any(plot => plan.AreaOf(plot) != 1);
        labelWidth = Math.Min(WidestLabel, rows.Select(row => Label(row).Length + AreaOf(row).Length + 2).Append(9).Max());
        periodWidth = plan.Crops.Select(crop => (Math.Min(crop.Length, WidestLabel) + 1.0) / plan.Model.FindCrop(crop)!.Duration)
            .Concat(plan.Calendar.Seasons.Select(season => Math.Min(season.Length, WidestLabel) + 1.0)).Append(3.2).Max();
    }

    public void Write(Markup page)
    {
        page.Add($"""<section id="calendar"><h2>Calendar <small>{plan.Plots.Count} {(plan.Plots.Count == 1 ? "plot" : "plots")}</small></h2>""");
        var periods = plan.Calendar.Periods;
        var length = (int)Math.Ceiling(periods / Math.Ceiling(periods / Math.Floor(BandWidth / periodWidth)));
        foreach (var band in Enumerable.Range(1, periods).Chunk(length))
            WriteBand(page, band);

        string?[] notes =
        [
            "An empty cell is fallow.",
            showsAreas ? "Areas are in brackets." : null,
            plan.Calendar.IsCyclic ? $"After period {periods} the plan begins again." : null,
            rows.Exists(row => row.Count > 1) ? "A row with + stands for so many more plots that are planted alike." : null,
            broken.Any(place => place is (not null, not null)) ? "A dashed border and ! mark a planting that goes against a preference." : null,
            rows.Exists(row => row[0].KeptPeriods.Count > 0) ? "A bar under a cell marks what is kept." : null,
            unshown > 0 ? $"{unshown} plots with rarer rotations are not listed; a plan saved as CSV has them all." : null,
        ];
        page.Add($"""<p class="note">{string.Join(" ", notes.OfType<string>())}</p></section>""");
    }

    // Plots share a row only if the same cells are marked as kept.
    private static string Looks(ShownPlot plot) => $"{string.Join(',', plot.KeptPeriods)} {plot.Rotation}";

    private static string Label(List<ShownPlot> row) => row.Count > 1 ? $"{row[0].Name} +{row.Count - 1}" : row[0].Name;

    // Neighbouring periods with the same key, as one cell.
    private static IEnumerable<(T Key, int First, int Length)> Runs<T>(int[] band, Func<int, T> keyOf)
    {
        for (int i = 0, length; i < band.Length; i += length)
        {
            var key = keyOf(band[i]);
            length = band.Skip(i).TakeWhile(period => EqualityComparer<T>.Default.Equals(keyOf(period), key)).Count();
            yield return (key, band[i], length);
        }
    }

    private static void WriteHeadings(Markup page, int[] band, Func<int, string?> headingOf)
    {
        if (headingOf(band[0]) is null)
            return;
        page.Add($"<tr><th></th>");
        foreach (var (heading, _, length) in Runs(band, headingOf))
            page.Add($"""<th class="span" colspan="{length}">{heading}</th>""");
        page.Add($"</tr>");
    }

    private string AreaOf(List<ShownPlot> row) => showsAreas ? $"({Markup.Amount(row.Sum(plan.AreaOf))})" : "";

    private void WriteBand(Markup page, int[] band)
    {
        var calendar = plan.Calendar;
        page.Add($"""
            <div class="scroll" tabindex="0"><table class="calendar" style="--least:{labelWidth + (periodWidth * band.Length)}ch;--most:{labelWidth + (Math.Max(24, periodWidth) * band.Length)}ch">
            <colgroup><col style="width:{labelWidth}ch"><col span="{band.Length}"></colgroup><thead>
            """);
        WriteHeadings(page, band, period => Timetable.YearOf(calendar, period) is { } year ? $"year {year}" : null);
        WriteHeadings(page, band, period => calendar.SeasonOf(period) ?? Timetable.TimeOf(calendar, period)?[..3]);
        page.Add($"""<tr><th scope="col">{(calendar.DaysInPeriod == calendar.DaysInYear ? "year" : "period")}</th>""");
        foreach (var period in band)
            page.Add($"""<th scope="col">{period}</th>""");
        page.Add($"</tr></thead><tbody>");
        foreach (var row in rows)
            WriteRow(page, row, band);
        page.Add($"</tbody></table></div>");
    }

    private void WriteRow(Markup page, List<ShownPlot> row, int[] band)
    {
        var plot = row[0];
        page.Add($"""<tr><th scope="row" title="{string.Join(", ", row.Take(30).Select(alike => alike.Name))}">{Label(row)} <small>{AreaOf(row)}</small></th>""");
        if (plot.Tree is not null)
        {
            var kind = plot.KeptPeriods.Count > 0 ? "tree kept" : "tree";
            page.Add($"""<td class="{kind}" colspan="{band.Length}">{plot.Tree}</td></tr>""");
            return;
        }

        foreach (var (key, first, length) in Runs(band, period => plot.Standing[period - 1] is { } planting ? (planting.Start, period < planting.Start) : (-period, false)))
        {
            var isKept = plot.KeptPeriods.Contains(first);
            if (plot.Standing[first - 1] is not { } planting)
            {
                page.Add($"<td{Markup.Trusted(isKept ? """ class="kept" title="fallow, kept" """ : "")}></td>");
                continue;
            }

            var isBroken = broken.Count > 0 && row.Exists(alike => Enumerable.Range(first, length).Append(planting.Start).Any(period => broken.Contains((alike.Name, period))));
            var text = (isBroken ? "! " : "") + (first == planting.Start ? "" : "…") + planting.Crop;
            var marks = $"{(isBroken ? "broken" : "")} {(isKept ? "kept" : "")}".Trim();
            var title = $"{planting.Crop}, sown in period {key.Item1}{(isKept ? ", kept" : "")}";
            var style = $"background:{plan.ColourOf(planting.Crop)}";
            page.Add($"""<td class="{marks}" colspan="{length}" style="{style}" title="{title}">{text}</td>""");
        }

        page.Add($"</tr>");
    }
}
