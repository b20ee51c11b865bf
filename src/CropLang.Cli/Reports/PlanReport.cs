using CropLang.Cli.Terminal;
using CropLang.Compiler.Semantics;
using CropLang.Plans;
using Spectre.Console;

namespace CropLang.Cli.Reports;

/// <summary>
/// The result of <c>solve</c> for a person:
/// the chart, the demands, and the verdict last, where a terminal leaves it in view.
/// </summary>
internal static class PlanReport
{
    // What a table of demands sets aside for its column of periods, and for the space before each other column.
    private const int PeriodColumnWidth = 10;
    private const int ColumnGap = 2;

    public static void Write(CommandConsole console, CropModel? model, SolveResult result)
    {
        var screen = Screen.For(console);
        if (model?.Title is { } title)
            screen.Write(new Text(Diagnostic.Printable(title) + "\n\n", new Style(decoration: Decoration.Bold)));
        if (model is not null && result.Plan is { } plan)
        {
            TreeMap.Write(console.Out, model.Bound, plan);
            new PlanChart(model.Bound, plan, console.Width).Write(screen);
            var demands = PlanVerifier.Verify(model, plan).Measurements
                .Where(measurement => measurement.Rule.IsDemand && measurement.Sides[1] > 0);
            WriteDemands(screen, [.. demands]);
        }

        RuleReport.WriteBreaches(console.Out, result.Breaches);
        if (result.Contradiction is { } contradiction)
            RuleReport.Write(console.Out, contradiction);

        var keptWords = model is null ? null : KeptPart.Describe(model.Bound);
        var kept = keptWords is null ? null : Diagnostic.Printable(keptWords);
        var among = kept is null ? "" : $" among those that keep {kept}";
        var andKeeps = kept is null ? "" : $" and keeps {kept}";
        var (verdict, colour) = result.Status switch
        {
            SolveStatus.Optimal when model?.Bound.Objective is null =>
                ("optimal: the plan is valid, and the model has no objective", Color.Green),
            SolveStatus.Optimal => ($"optimal: no plan is better{among}", Color.Green),
            SolveStatus.Feasible =>
                ($"feasible: the plan is valid, and none is better than the bound{among}", Color.Yellow),
            SolveStatus.Infeasible => ($"infeasible: no plan meets all the rules{andKeeps}", Color.Red),
            _ => ("unknown: no plan was found in time; a longer --time-limit may find one", Color.Red),
        };
        screen.Write(new Text($"Status     {verdict}\n", new Style(colour)));
        if (model?.Bound.Objective is { } objective && result.Status != SolveStatus.Infeasible)
        {
            var sense = result.Objective is null ? "" : objective.Maximize ? " (maximized)" : " (minimized)";
            console.Out.WriteLine($"Objective  {Figures.Number(result.Objective)}{sense}");
            console.Out.WriteLine($"Bound      {Figures.Number(result.Bound)}");
            console.Out.WriteLine($"Gap        {Figures.Percent(result.Gap)}");
        }

        if (kept is not null)
            console.Out.WriteLine($"Kept       {kept}; all that is proven here assumes that");
        var time = Figures.Seconds(result.Elapsed);
        console.Out.WriteLine($"Time       {time} (method {result.Method}, pricing {result.Pricing})");
    }

    // A row for each period and a column for each crop, in as many tables as the width takes.
    private static void WriteDemands(IAnsiConsole screen, List<Measurement> demands)
    {
        static string Cell(IEnumerable<Measurement> same) =>
            $"{Amount(same.First().Sides[0])} / {Amount(same.Max(demand => demand.Sides[1]))}";
        var cells = demands
            .GroupBy(demand => (demand.Slice.Crop, demand.Slice.Period))
            .ToDictionary(group => group.Key, group => Cell(group));
        var crops = demands.Select(demand => demand.Slice.Crop!).Distinct().OrderBy(crop => crop.Index).ToList();
        var texts = cells.Values.Concat(crops.Select(crop => crop.Name));
        var widest = texts.Select(text => text.Length).DefaultIfEmpty().Max();
        var cropsInTable = Math.Max(1, (screen.Profile.Width - PeriodColumnWidth) / (widest + ColumnGap));
        foreach (var some in crops.Chunk(cropsInTable))
        {
            IEnumerable<string> Row(int period) => some
                .Select(crop => cells.GetValueOrDefault((crop, period), ""))
                .Prepend(Numbers.Plain(period));
            var rows = cells.Keys
                .Where(key => some.Contains(key.Crop))
                .Select(key => key.Period)
                .Distinct()
                .Order()
                .Select(Row);
            screen.WriteLine("Harvest / demand");
            Screen.WriteTable(screen, ["period", .. some.Select(crop => crop.Name)], rows);
            screen.WriteLine();
        }
    }

    private static string Amount(double value) => Numbers.Plain(Math.Round(value, Math.Abs(value) < 1 ? 4 : 2));
}
