using System.Globalization;
using CsvHelper;

namespace CropLang.Benchmarks;

/// <summary>A row of an expected.csv: a model, its <c>--set</c> words, and what is known of it by other means.</summary>
internal sealed record ExpectedRow(string Name, string Model, string[] Settings, Answer Known)
{
    public static List<ExpectedRow> Read(string table)
    {
        using var csv = new CsvReader(File.OpenText(table), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        var rows = new List<ExpectedRow>();
        while (csv.Read())
        {
            var (file, settings) = (csv["file"]!, csv["set"]!.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            var sign = csv["sense"] == "max" ? -1 : 1;
            var known = new Answer(csv["known"]!, sign, csv.GetField<double?>("best"), csv.GetField<double?>("bound"));
            var model = Path.Combine(Path.GetDirectoryName(table)!, file);
            rows.Add(new ExpectedRow(string.Join(' ', [file, .. settings]), model, settings, known));
        }

        return rows;
    }
}
