using System.Globalization;
using CropLang.Compiler.Semantics;
using CsvHelper;
using CsvHelper.Configuration;

namespace CropLang.Cli.Sweeping;

/// <summary>A sweep for spreadsheets.</summary>
internal static class SweepCsv
{
    private static readonly string[] Columns = ["status", "objective", "bound", "gap", "pricing", "seconds", "error"];

    public static string Write(SweepResult sweep)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        void WriteRecord(IEnumerable<string> fields)
        {
            foreach (var field in fields)
                csv.WriteField(field);
            csv.NextRecord();
        }

        // A param may well be called gap, and readers find columns by name.
        WriteRecord([.. sweep.Names.Select(name => Text(Columns.Contains(name) ? "param." + name : name)), .. Columns]);
        foreach (var row in sweep.Rows)
        {
            WriteRecord([
                .. row.Values.Select(Parameter),
                row.Status,
                Number(row.Result?.Objective),
                Number(row.Result?.Bound),
                Number(row.Result?.Gap),
                Text(row.Result?.Pricing),
                Number(row.Seconds),
                Text(row.Error),
            ]);
        }

        csv.Flush();
        return text.ToString();
    }

    private static string Parameter(string text) =>
        Value.Parse(text) is { Kind: ValueKind.Number, Number: var number } ? Number(number) : Text(text);

    private static string Number(double? value) => value is { } number ? Numbers.Exact(number) : "";

    // The apostrophe keeps a spreadsheet from running text as a formula.
    // CsvHelper's own guard would put it before negative numbers too.
    private static string Text(string? text)
    {
        var printable = Diagnostic.Printable(text ?? "");
        return printable.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + printable : printable;
    }
}
