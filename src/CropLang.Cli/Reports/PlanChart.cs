using System.Globalization;
using CropLang.Compiler.Semantics;
using Spectre.Console;
using Calendar = CropLang.Compiler.Semantics.Calendar;

namespace CropLang.Cli.Reports;

/// <summary>
/// A plan as a chart with a row for each plot and a column for each period, in as many bands as the width takes.
/// </summary>
internal sealed class PlanChart
{
    // Beyond this many plots, those with the same rotation share a row.
    private const int MostSeparateRows = 40;

    // Limits on the letters shown of a crop's name.
    private const int LeastLetters = 3;
    private const int MostLetters = 1000;

    // A cell ends in a space, so these hold one letter, and a month's three.
    private const int LeastCellWidth = 2;
    private const int MonthCellWidth = 4;

    // Light colours among a terminal's 256, on which black letters can be read.
    private static readonly int[] Palette =
        [150, 222, 153, 217, 183, 116, 229, 216, 194, 147, 181, 158, 223, 189, 186, 225];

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
        string RowKey(PlotPlan plot) => isCrowded && (IsNumbered(plot) || model.Trees.Count > 0)
            ? $"{plot.Tree} {string.Join(" ", plot.Plantings)}"
            : plot.Name;
        rows = plan.Plots
            .Where(plot => !isCrowded || !IsEmpty(plot))
            .GroupBy(RowKey)
            .Select(same => RowOf(same.First(), others: same.Count() - 1))
            .ToList();
        hasSharedRows = rows.Count + unused < plan.Plots.Count;
        labelWidth = rows.Select(row => row.Label.GetCellWidth()).Append("period".Length).Max() + 1;

        var crops = rows
            .SelectMany(row => row.Plantings)
            .DistinctBy(planting => planting.Crop)
            .OrderBy(planting => model.FindCrop(planting.Crop)!.Index)
            .ToList();
        int WidthFor(Func<string, int> letters) => crops
            .Select(planting => (int)Math.Ceiling((letters(planting.Crop) + 1.0) / planting.Duration!.Value))
            .Append(LeastCellWidth)
            .Max();

        // As few bands as the least letters of each crop allow; the room that is left then goes to whole names.
        var (periods, least) = (model.Calendar.Periods, WidthFor(_ => LeastLetters));
        var ample = model.Calendar.Seasons
            .Select(season => season.GetCellWidth() + 1)
            .Append(WidthFor(name => name.GetCellWidth()))
            .Append(MonthCellWidth)
            .Max();
        var room = Math.Max(least, width - labelWidth);
        var bands = (int)Math.Ceiling((double)periods / (room / least));
        periodsInBand = (int)Math.Ceiling((double)periods / bands);
        cellWidth = Math.Clamp(room / periodsInBand, least, ample);
        shortNames = ShortNames(crops);
    }

    public void Write(IAnsiConsole screen)
    {
        var bold = new Style(decoration: Decoration.Bold);
        var treeStyle = new Style(Color.White, Color.DarkGreen);
        for (var first = 1; first <= model.Calendar.Periods && rows.Count > 0; first += periodsInBand)
        {
            var last = Math.Min(model.Calendar.Periods, first + periodsInBand - 1);
            var chart = new Paragraph();
            foreach (var (name, labelOf) in Headers())
                chart.Append(Pad(name, labelWidth) + Header(first, last, labelOf) + "\n", bold);
            foreach (var (label, plantings, tree) in rows)
            {
                var width = ((last - first + 1) * cellWidth) - 1;
                chart.Append(Pad(label, labelWidth));
                if (tree is null)
                    AppendRow(chart, plantings, first, last);
                else
                    chart.Append(Pad(Cut(tree, width), width, '═'), treeStyle).Append("\n");
            }

            screen.Write(chart);
            screen.WriteLine();
        }

        var notes = shortNames
            .Where(pair => pair.Key != pair.Value)
            .Select(pair => $"{pair.Value} = {Diagnostic.Printable(pair.Key)}")
            .Append("· = fallow")
            .ToList();
        if (hasSharedRows)
            notes.Add("+n = n more plots with this rotation");
        if (unused > 0)
            notes.Add($"not shown: {Figures.Count(unused, "plot")} with nothing planted");
        screen.WriteLine(rows.Count > 0 ? string.Join(", ", notes) : "Nothing is planted.");
        screen.WriteLine();
    }

    private static bool IsEmpty(PlotPlan plot) => plot is { Tree: null, Plantings: [] };

    private static (string Label, IReadOnlyList<Planting> Plantings, string? Tree) RowOf(PlotPlan plot, int others) =>
        (Diagnostic.Printable(plot.Name) + (others > 0 ? $" +{others}" : ""), plot.Plantings, plot.Tree);

    private static string Pad(string text, int width, char filler = ' ') =>
        text + new string(filler, Math.Max(0, width - text.GetCellWidth()));

    private static string Cut(string text, int width)
    {
        var letters = new StringInfo(Diagnostic.Printable(text));
        return Enumerable.Range(1, Math.Min(width, letters.LengthInTextElements))
            .Select(count => letters.SubstringByTextElements(0, count))
            .LastOrDefault(start => start.GetCellWidth() <= width, "");
    }

    private bool IsNumbered(PlotPlan plot) => model.Plots.Any(series => series.Numbers(plot.Name));

    private Dictionary<string, string> ShortNames(List<Planting> crops)
    {
        var names = new Dictionary<string, string>();
        bool IsFree(string name) => !names.ContainsValue(name) && model.FindCrop(name) is null;
        foreach (var planting in crops)
        {
            var room = (int)Math.Min(MostLetters, ((long)planting.Duration!.Value * cellWidth) - 1);
            names[planting.Crop] = Enumerable.Range(2, crops.Count)
                .Select(number => Cut(planting.Crop, room - $"{number}".Length) + number)
                .Prepend(Cut(planting.Crop, room))
                .First(name => name == planting.Crop || IsFree(name));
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
            var isClear = line.Length == 0 || line.GetCellWidth() < column;
            var fits = column + label.Length <= (last - first + 1) * cellWidth;
            if (isClear && fits && (period == first || label != labelOf(period - 1)))
                line = Pad(line, column) + label;
        }

        return line;
    }

    private Style StyleOf(string crop) =>
        new(Color.Black, Color.FromInt32(Palette[(model.FindCrop(crop)!.Index - 1) % Palette.Length]));

    // The periods since a planting began, which in a cycle may have been in the round before.
    private int Age(Planting planting, int period)
    {
        var wraps = period < planting.Start && model.Calendar.IsCyclic;
        return period - planting.Start + (wraps ? model.Calendar.Periods : 0);
    }

    private void AppendRow(Paragraph chart, IReadOnlyList<Planting> plantings, int first, int last)
    {
        for (var period = first; period <= last;)
        {
            bool IsGrowing(Planting candidate) =>
                Age(candidate, period) is >= 0 and var age && age < candidate.Duration;
            var planting = plantings.FirstOrDefault(IsGrowing);
            var remaining = planting is null ? 1 : planting.Duration!.Value - Age(planting, period);
            var length = Math.Min(remaining, last + 1 - period);
            var width = (length * cellWidth) - 1;
            if (planting is null)
                chart.Append("·", new Style(Color.Grey));
            else
                chart.Append(Pad(Cut(shortNames[planting.Crop], width), width, '─'), StyleOf(planting.Crop));
            period += length;
            chart.Append(period > last ? "\n" : new string(' ', planting is null ? width : 1));
        }
    }
}
