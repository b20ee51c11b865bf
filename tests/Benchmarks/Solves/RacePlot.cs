using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CropLang.Benchmarks.Solves;

/// <summary>A panel for each case: how far each solver's plan is behind the best that any of them finds.</summary>
internal static class RacePlot
{
    private const int Width = 330;
    private const int Height = 270;
    private const int Columns = 3;

    // The exporter takes text for narrower than a browser draws it, and would clip the legend.
    private const string Margin = "\u00A0\u00A0\u00A0\u00A0\u00A0";

    private static readonly OxyColor[] Colours = [OxyColor.Parse("#009E73"), OxyColor.Parse("#0072B2"), OxyColor.Parse("#D55E00")];

    public static void Write(IReadOnlyList<Race> races, string path)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        var page = new XElement(svg + "svg", new XAttribute("width", Width * Math.Min(Columns, races.Count)), new XAttribute("height", Height * races.Chunk(Columns).Count()));
        foreach (var (i, race) in races.Index())
        {
            var panel = XElement.Parse(SvgExporter.ExportToString(Panel(race), Width, Height, isDocument: false));
            page.Add(new XElement(svg + "g", new XAttribute("transform", $"translate({Width * (i % Columns)} {Height * (i / Columns)})"), panel));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, page.ToString(SaveOptions.DisableFormatting) + "\n");
    }

    private static PlotModel Panel(Race race)
    {
        var best = race.Traces.Min(trace => trace.At(race.Limit).Plan);
        double Behind(double cost) => 100 * (cost - best) / Math.Max(1e-9, Math.Abs(best));

        // Early plans can be far off; the last ones set the scale.
        var top = Math.Max(5, 1.5 * race.Traces.Select(trace => Behind(trace.At(race.Limit).Plan)).Where(double.IsFinite).DefaultIfEmpty().Max());
        var plot = new PlotModel { Title = race.Case.Name, TitleFontSize = 13, DefaultFont = "Arial", Background = OxyColors.White };
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "seconds", Minimum = 0.1, Maximum = race.Limit });
        plot.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Title = "% behind the best plan", AxisTitleDistance = 12, Minimum = -0.03 * top, Maximum = top });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.LeftTop, LegendFontSize = 10, LegendMargin = 0, LegendPadding = 6, LegendSymbolLength = 10, LegendLineSpacing = 3 });
        foreach (var trace in race.Traces)
        {
            var plans = trace.Steps.Where(step => step.Seconds <= race.Limit && double.IsFinite(step.Plan)).DistinctBy(step => step.Plan).ToList();
            var line = new StairStepSeries { Title = trace.Name + (plans.Count == 0 ? ": none" : "") + Margin, Color = Colours[(int)trace.Solver], StrokeThickness = 2 };
            line.Points.AddRange(plans.Concat(plans.TakeLast(1).Select(last => last with { Seconds = race.Limit })).Select(step => new DataPoint(step.Seconds, Behind(step.Plan))));
            plot.Series.Add(line);
        }

        return plot;
    }
}
