using System.Globalization;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Plans;
using CropLang.Plans.Sheets;
using CsvHelper;
using CsvHelper.Configuration;

namespace CropLang;

/// <summary>
/// Saves and loads plans as a sheet with a row for each plot and a column for each period, which a person can edit.
/// </summary>
public static class PlanCsv
{
    /// <summary>A crop's name stands where it is sown, and <c>...</c> in the periods for which it stays.</summary>
    public static string Write(CropModel model, Plan plan, bool withSemicolons = false)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plan);
        var (bound, periods) = (model.Bound, Enumerable.Range(1, model.Periods).ToList());
        var states = plan.Plots.SelectMany(plot => plot.States?.Keys ?? []).Distinct().ToList();
        var trees = bound.Trees.Count > 0 ? 1 : 0;

        using var text = new StringWriter();
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            Delimiter = withSemicolons ? ";" : ",",

            // Some spreadsheets split at semicolons too.
            ShouldQuote = cell => cell.Field?.AsSpan().IndexOfAny(",;\"") >= 0,
        });
        void WriteRow(List<string> cells)
        {
            cells.ForEach(csv.WriteField);
            csv.NextRecord();
        }

        string Heading(int period) =>
            Cell.Clean(Timetable.TimeOf(bound.Calendar, period) is { } time ? $"{period} ({time})" : $"{period}");
        static string CropCell(Planting? planting, int t) =>
            planting is null ? "" : planting.Start == t + 1 ? SheetNames.Protect(planting.Crop) : PlanSheet.Stays;
        static string StateCell(PlotPlan plot, string state) =>
            plot.States?.TryGetValue(state, out var value) == true ? value.ToString(CultureInfo.InvariantCulture) : "";

        WriteRow([
            "plot", .. Enumerable.Repeat("tree", trees),
            .. periods.Select(Heading),
            .. states.Select(state => Cell.Clean(PlanSheet.StatePrefix + state)),
        ]);
        foreach (var plot in plan.Plots)
        {
            WriteRow([
                SheetNames.Protect(plot.Name), .. Enumerable.Repeat(SheetNames.Protect(plot.Tree ?? ""), trees),
                .. Timetable.Standing(bound, plot).Select(CropCell),
                .. states.Select(state => StateCell(plot, state)),
            ]);
        }

        csv.Flush();

        // Without a byte-order mark, Excel takes the file for the local code page.
        return (System.Text.Ascii.IsValid(text.ToString()) ? "" : "\uFEFF") + text;
    }

    /// <summary>Reads the plan in a CSV text.</summary>
    /// <exception cref="ModelException">The text is no plan.</exception>
    public static Plan Parse(CropModel model, string csv)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(csv);
        return new PlanSheet(model.Bound).Read(CsvSheet.Parse(new SourceText("plan", csv.TrimStart('\uFEFF'))));
    }

    /// <summary>Reads the plan in a CSV file or an <c>.xlsx</c> workbook, however a spreadsheet has saved it.</summary>
    /// <exception cref="ModelException">The file cannot be read, or is no plan.</exception>
    public static Plan Load(CropModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(path);
        return new PlanSheet(model.Bound).Read(Sheet.Read(path, Location.Of(path), TextFiles.FromDisk, "plan"));
    }
}
