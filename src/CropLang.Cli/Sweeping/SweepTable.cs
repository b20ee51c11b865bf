using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Sweeping;

/// <summary>A sweep for a person.</summary>
internal static class SweepTable
{
    public static void Write(CommandConsole console, SweepResult sweep) => Screen.WriteTable(
        Screen.For(console),
        [.. sweep.Names, "status", "objective", "bound", "gap", "pricing", "time"],
        sweep.Rows.Select(row => row.Values.Concat([
            row.Status,
            Cell(row.Result?.Objective, Figures.Number),
            Cell(row.Result?.Bound, Figures.Number),
            Cell(row.Result?.Gap, Figures.Percent),
            row.Result?.Pricing ?? "-",
            Figures.Seconds(row.Elapsed),
        ])));

    private static string Cell(double? value, Func<double?, string> format) => value is null ? "-" : format(value);
}
