namespace CropLang.Plans.Page;

/// <summary>The plots-by-periods calendar, in as many bands of periods as a sheet of paper takes.</summary>
internal sealed class CalendarSection
{
    // Beyond this many plots, those that are planted alike share a row. Those of an unlimited series do so sooner.
    private const int MostSeparateRows = 200;
    private const int MostSeparateRowsOfSeries = 20;
    private const int MostRows = 500;
    private const int MostCells = 60_000;
    private const int MostNamesInTooltip = 30;

    // Widths are in letters. On a wide screen, a period with short names stretches only up to the roomy width.
    private const int BandWidth = 125;
    private const int NarrowestLabel = 9;
    private const int WidestLabel = 22;
    private const double NarrowestPeriod = 3.2;
    private const double RoomyPeriod = 24;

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
        var mostRows = Math.Clamp(MostCells / plan.Calendar.Periods, 1, MostRows);
        rows = [.. Rows(plan.Plots).Take(mostRows).Select(group => group.ToList())];
        unshown = plan.Plots.Count - rows.Sum(row => row.Count);
        showsAreas = plan.Plots.Any(plot => plan.AreaOf(plot) != 1);
        var labelWidths = rows.Select(row => Label(row).Length + AreaOf(row).Length + 2);
        labelWidth = Math.Min(WidestLabel, labelWidths.Append(NarrowestLabel).Max());
        periodWidth = plan.Crops
            .Select(crop => WidthOf(crop) / plan.Model.FindCrop(crop)!.Duration)
            .Concat(plan.Calendar.Seasons.Select(WidthOf))
            .Append(NarrowestPeriod)
            .Max();
    }

    public void Write(Markup page)
    {
        var noun = plan.Plots.Count == 1 ? "plot" : "plots";
        page.Add($"""<section id="calendar"><h2>Calendar <small>{plan.Plots.Count} {noun}</small></h2>""");
        var periods = plan.Calendar.Periods;
        var length = (int)Math.Ceiling(periods / Math.Ceiling(periods / Math.Floor(BandWidth / periodWidth)));
        foreach (var band in Enumerable.Range(1, periods).Chunk(length))
            WriteBand(page, band);

        var hasSharedRows = rows.Exists(row => row.Count > 1);
        var hasBrokenCells = broken.Any(place => place is (not null, not null));
        string?[] notes =
        [
            "An empty cell is fallow.",
            showsAreas ? "Areas are in brackets." : null,
            plan.Calendar.IsCyclic ? $"After period {periods} the plan begins again." : null,
            hasSharedRows ? "A row with + stands for so many more plots that are planted alike." : null,
            hasBrokenCells ? "A dashed border and ! mark a planting that goes against a preference." : null,
            rows.Exists(row => row[0].KeptPeriods.Count > 0) ? "A bar under a cell marks what is kept." : null,
            unshown > 0
                ? $"{unshown} plots with rarer rotations are not listed; a plan saved as CSV has them all."
                : null,
        ];
        page.Add($"""<p class="note">{string.Join(" ", notes.OfType<string>())}</p></section>""");
    }

    private static IEnumerable<IGrouping<string, ShownPlot>> Rows(IReadOnlyList<ShownPlot> plots)
    {
        if (plots.Count > MostSeparateRows)
            return plots.GroupBy(Looks).OrderByDescending(group => group.Count());

        bool SharesRow(ShownPlot plot) => plot.Plot.IsUnlimited && plots.Count > MostSeparateRowsOfSeries;
        return plots.GroupBy(plot => SharesRow(plot) ? $"{plot.Plot.Index} {Looks(plot)}" : plot.Name);
    }

    // Plots share a row only if the same cells are marked as kept.
    private static string Looks(ShownPlot plot) => $"{string.Join(',', plot.KeptPeriods)} {plot.Rotation}";

    private static string Label(List<ShownPlot> row) => row.Count > 1 ? $"{row[0].Name} +{row.Count - 1}" : row[0].Name;

    private static double WidthOf(string name) => Math.Min(name.Length, WidestLabel) + 1.0;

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
        var least = labelWidth + (periodWidth * band.Length);
        var most = labelWidth + (Math.Max(RoomyPeriod, periodWidth) * band.Length);
        page.Add($"""
            <div class="scroll" tabindex="0"><table class="calendar" style="--least:{least}ch;--most:{most}ch">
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
        var names = string.Join(", ", row.Take(MostNamesInTooltip).Select(alike => alike.Name));
        page.Add($"""<tr><th scope="row" title="{names}">{Label(row)} <small>{AreaOf(row)}</small></th>""");
        if (plot.Tree is not null)
        {
            var kind = plot.KeptPeriods.Count > 0 ? "tree kept" : "tree";
            page.Add($"""<td class="{kind}" colspan="{band.Length}">{plot.Tree}</td></tr>""");
            return;
        }

        // A planting that stands across the end of a cycle has two cells, and each fallow period has its own.
        (int Start, bool IsWrapped) CellOf(int period) =>
            plot.Standing[period - 1] is { } planting ? (planting.Start, period < planting.Start) : (-period, false);
        foreach (var (cell, first, length) in Runs(band, CellOf))
        {
            var isKept = plot.KeptPeriods.Contains(first);
            if (plot.Standing[first - 1] is not { } planting)
            {
                page.Add($"<td{Markup.Trusted(isKept ? """ class="kept" title="fallow, kept" """ : "")}></td>");
                continue;
            }

            var periods = Enumerable.Range(first, length).Append(planting.Start);
            var isBroken = broken.Count > 0
                && row.Exists(alike => periods.Any(period => broken.Contains((alike.Name, period))));
            var text = (isBroken ? "! " : "") + (first == planting.Start ? "" : "…") + planting.Crop;
            var marks = $"{(isBroken ? "broken" : "")} {(isKept ? "kept" : "")}".Trim();
            var title = $"{planting.Crop}, sown in period {cell.Start}{(isKept ? ", kept" : "")}";
            var style = $"background:{plan.ColourOf(planting.Crop)}";
            page.Add($"""<td class="{marks}" colspan="{length}" style="{style}" title="{title}">{text}</td>""");
        }

        page.Add($"</tr>");
    }
}
