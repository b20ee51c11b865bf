using System.Globalization;
using CropLang.Compiler.Semantics;
using Spectre.Console;
using Calendar = CropLang.Compiler.Semantics.Calendar;

namespace CropLang.Cli.Reports;

/// <summary>A plan as a chart with a row for each plot and a column for each period, in as many bands as the width takes.</summary>
internal sealed class PlanChart
{
    // Beyond this many plots, those with the same rotation share a row.
    private const int MostSeparateRows = 40;

    private static readonly Color[] Palette = [.. new[] { 150, 222, 153, 217, 183, 116, 229, 216, 194, 147, 181, 158, 223, 189, 186, 225 }.Select(Color.FromInt32)];

    private readonly BoundModel model;
    private readonly List<(string Label, IReadOnlyList<Planting> Plantings, string? Tree)> rows;
    private readonly int unused;
    private readonly bool hasSharedRows;
    private readonly Dictionary<string, string> shortNames;
    private readonly int labelWidth;
    private readonly int cellWidth;
    private readonly int periodsInBand;

    public PlanChart(BoundModel model, Plan plan, int width)
    {
        this.model = model;
        var isCrowded = plan.Plots.Count > MostSeparateRows;
        unused = isCrowded ? plan.Plots.Count(IsEmpty) : 0;
        rows = [.. plan.Plots.Where(plot => !isCrowded || !IsEmpty(plot))
            .GroupBy(plot => isCrowded && (IsNumbered(plot) || model.Trees.Count > 0) ? $"{plot.Tree} {string.Join(" ", plot.Plantings)}" : plot.Name)
            .Select(same => (Diagnostic.Printable(same.First().Name) + (same.Count() > 1 ? $" +{same.Count() - 1}" : ""), same.First().Plantings, same.First().Tree))];
        hasSharedRows = rows.Count + unused < plan.Plots.Count;
        labelWidth = rows.Select(row => row.Label.GetCellWidth()).Append("period".Length).Max() + 1;

        // As few bands as three letters of each crop allow; the room that is left then goes to whole names.
        var crops = rows.SelectMany(row => row.Plantings).DistinctBy(planting => planting.Crop).OrderBy(planting => model.FindCrop(planting.Crop)!.Index).ToList();
        int WidthFor(Func<string, int> letters) => crops.Select(planting => (int)Math.Ceiling((letters(planting.Crop) + 1.0) / planting.Duration!.Value)).Append(2).Max();
        var (periods, least) = (model.Calendar.Periods, WidthFor(_ => 3));
        var ample = model.Calendar.Seasons.Select(season => season.GetCellWidth() + 1).Append(WidthFor(name => name.GetCellWidth())).Append(4).Max();
        var room = Math.Max(least, width - labelWidth);
        var bands = (int)Math.Ceiling((double)periods / (room / least));
        periodsInBand = (int)Math.Ceiling((double)periods / bands);
        cellWidth = Math.Clamp(room / periodsInBand, least, ample);
        shortNames = ShortNames(crops);
    }

    public void Write(IAnsiConsole screen)
    {
        for (var first = 1; first <= model.Calendar.Periods && rows.Count > 0; first += periodsInBand)
        {
            var last = Math.Min(model.Calendar.Periods, first + periodsInBand - 1);
            var chart = new Paragraph();
            foreach (var (name, labelOf) in Headers())
                chart.Append(Pad(name, labelWidth) + Header(first, last, labelOf) + "\n", new Style(decoration: Decoration.Bold));
            foreach (var (label, plantings, tree) in rows)
            {
                var width = ((last - first + 1) * cellWidth) - 1;
                chart.Append(Pad(label, labelWidth));
                if (tree is null)
                    AppendRow(chart, plantings, first, last);
                else
                    chart.Append(Pad(Cut(tree, width), width, '═'), new Style(Color.White, Color.DarkGreen)).Append("\n");
            }

            screen.Write(chart);
            screen.WriteLine();
        }

        List<string> notes = [.. shortNames.Where(pair => pair.Key != pair.Value).Select(pair => $"{pair.Value} = {Diagnostic.Printable(pair.Key)}"), "· = fallow"];
        if (hasSharedRows)
            notes.Add("+n = n more plots with this rotation");
        if (unused > 0)
            notes.Add($"not shown: {Figures.Count(unused, "plot")} with nothing planted");
        screen.WriteLine(rows.Count > 0 ? string.Join(", ", notes) : "Nothing is planted.");
        screen.WriteLine();
    }

    private static bool IsEmpty(PlotPlan plot) => plot is { Tree: null, Plantings: [] };

    private static string Pad(string text, int width, char filler = ' ') => text + new string(filler, Math.Max(0, width - text.GetCellWidth()));

    private static string Cut(string text, int width)
    {
        var letters = new StringInfo(Diagnostic.Printable(text));
        return Enumerable.Range(1, Math.Min(width, letters.LengthInTextElements)).Select(count => letters.SubstringByTextElements(0, count)).LastOrDefault(start => start.GetCellWidth() <= width, "");
    }

    private bool IsNumbered(PlotPlan plot) => model.Plots.Any(series => series.Numbers(plot.Name));

    private Dictionary<string, string> ShortNames(List<Planting> crops)
    {
        var names = new Dictionary<string, string>();
        foreach (var planting in crops)
        {
            var room = (int)Math.Min(1000, ((long)planting.Duration!.Value * cellWidth) - 1);
            var candidates = Enumerable.Range(2, crops.Count).Select(number => Cut(planting.Crop, room - $"{number}".Length) + number).Prepend(Cut(planting.Crop, room));
            names[planting.Crop] = candidates.First(name => name == planting.Crop || (!names.ContainsValue(name) && model.FindCrop(name) is null));
        }

        return names;
    }

    private IEnumerable<(string Name, Func<int, string> LabelOf)> Headers()
    {
        var calendar = model.Calendar;
        yield return ("period", period => $"{period}");
        if (calendar.Seasons.Count > 0)
            yield return ("", period => Cut(calendar.SeasonOf(period)!, cellWidth - 1));
        else if (calendar.DaysInPeriod < calendar.DaysInYear)
            yield return ("", period => Calendar.Months[calendar.MonthOf(period, calendar.Location) - 1][..3]);
    }

    // A label stands at the first period that has it, if the one before leaves room.
    private string Header(int first, int last, Func<int, string> labelOf)
    {
        var line = "";
        for (var period = first; period <= last; period++)
        {
            var (label, column) = (labelOf(period), (period - first) * cellWidth);
            var fits = (line.Length == 0 || line.GetCellWidth() < column) && column + label.Length <= (last - first + 1) * cellWidth;
            if (fits && (period == first || label != labelOf(period - 1)))
                line = Pad(line, column) + label;
        }

        return line;
    }

    private void AppendRow(Paragraph chart, IReadOnlyList<Planting> plantings, int first, int last)
    {
        int Age(Planting planting, int period) => period - planting.Start + (period < planting.Start && model.Calendar.IsCyclic ? model.Calendar.Periods : 0);
        for (var period = first; period <= last;)
        {
            var planting = plantings.FirstOrDefault(candidate => Age(candidate, period) is >= 0 and var age && age < candidate.Duration);
            var length = planting is null ? 1 : Math.Min(planting.Duration!.Value - Age(planting, period), last + 1 - period);
            var width = (length * cellWidth) - 1;
            if (planting is null)
                chart.Append("·", new Style(Color.Grey));
            else
                chart.Append(Pad(Cut(shortNames[planting.Crop], width), width, '─'), new Style(Color.Black, Palette[(model.FindCrop(planting.Crop)!.Index - 1) % Palette.Length]));
            period += length;
            chart.Append(period > last ? "\n" : new string(' ', planting is null ? width : 1));
        }
    }
}
