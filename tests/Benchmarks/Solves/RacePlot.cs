using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CropLang.Benchmarks.Solves;

/// <summary>A panel for each case: how far each solver's plan is behind the best that any of them finds.</summary>
internal static class RacePlot
{
    private const int Width = 330;
    private const int Height = 270;
    private const int Columns = 3;
    private const double Earliest = 0.1;

    // One legend stands above all the panels. The exporter's own takes text for narrower than a browser draws it.
    private const int LegendHeight = 30;
    private const int LegendPitch = 120;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly OxyColor[] Colours = [OxyColor.Parse("#009E73"), OxyColor.Parse("#0072B2"), OxyColor.Parse("#D55E00")];

    public static void Write(IReadOnlyList<Race> races, string path)
    {
        var width = Math.Max(Width * Math.Min(Columns, races.Count), LegendPitch * (Colours.Length + 1));
        var height = LegendHeight + (Height * races.Chunk(Columns).Count());
        var page = Element("svg", ("width", width), ("height", height));
        page.Add(Element("rect", ("width", width), ("height", height), ("fill", "white")));
        page.Add(races[0].Traces.SelectMany(LegendEntry));
        foreach (var (i, race) in races.Index())
        {
            var place = $"translate({Width * (i % Columns)} {LegendHeight + (Height * (i / Columns))})";
            var group = Element("g", ("transform", place));
            group.Add(XElement.Parse(SvgExporter.ExportToString(Panel(race), Width, Height, isDocument: false)));
            page.Add(group);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, page.ToString(SaveOptions.DisableFormatting) + "\n");
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement[] LegendEntry(SolveTrace trace, int place)
    {
        var left = (LegendPitch / 2) + (LegendPitch * place);
        var colour = Colours[(int)trace.Solver];
        var text = Element("text", ("x", left + 26), ("y", 20), ("font-family", "Arial"), ("font-size", 13));
        text.Add(trace.Name);
        var fill = $"rgb({colour.R},{colour.G},{colour.B})";
        return [Element("rect", ("x", left), ("y", 14), ("width", 20), ("height", 3), ("fill", fill)), text];
    }

    private static PlotModel Panel(Race race)
    {
        var best = race.Best;
        double Behind(double cost) => 100 * (cost - best) / Math.Max(1e-9, Math.Abs(best));

        // Early plans can be far off; the last ones set the scale.
        var top = Math.Max(5, 1.5 * race.Traces.Select(trace => Behind(trace.At(race.Limit).Plan)).Where(double.IsFinite).DefaultIfEmpty().Max());
        var plot = new PlotModel { Title = race.Case.Name, TitleFontSize = 13, DefaultFont = "Arial", Background = OxyColors.White };
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "seconds", Minimum = Earliest, Maximum = race.Limit });
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Title = "% behind the best plan", AxisTitleDistance = 12, Minimum = -0.03 * top, Maximum = top });
        if (race.Traces.Where(trace => !double.IsFinite(trace.At(race.Limit).Plan)).ToList() is [_, ..] planless)
            (plot.Subtitle, plot.SubtitleFontSize) = ("no plan: " + string.Join(", ", planless.Select(trace => trace.Name)), 11);
        foreach (var trace in race.Traces)
        {
            var plans = trace.Steps.Where(step => step.Seconds <= race.Limit && double.IsFinite(step.Plan)).DistinctBy(step => step.Plan).ToList();
            var line = new StairStepSeries { Color = Colours[(int)trace.Solver], StrokeThickness = 2 };
            line.Points.AddRange(plans.Concat(plans.TakeLast(1).Select(last => last with { Seconds = race.Limit })).Select(step => new DataPoint(Math.Max(Earliest, step.Seconds), Behind(step.Plan))));
            plot.Series.Add(line);
        }

        return plot;
    }
}
