using System.Globalization;
using CropLang.Compiler.Diagnostics;
using CsvHelper;
using CsvHelper.Configuration;

namespace CropLang.Compiler.Data;

internal sealed record Cell(string Text, Location Location);

/// <summary>A CSV file with a header. The first column names the row, and every row is as wide as the header.</summary>
internal sealed record CsvTable(IReadOnlyList<Cell> Header, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    public static CsvTable Parse(SourceText source, DiagnosticBag diagnostics)
    {
        var records = Records(source);
        if (records.Count == 0)
            throw Malformed(new Location(source, 0, 0), "this table is empty", "its first row names the columns");

        var header = records[0].Take(records[0].FindLastIndex(cell => cell.Text.Length > 0) + 1).ToList();
        if (records.Skip(1).FirstOrDefault(row => row.Skip(header.Count).Any(cell => cell.Text.Length > 0)) is { } wide)
        {
            throw Malformed(
                wide.Skip(header.Count).First(cell => cell.Text.Length > 0).Location,
                $"this row has more cells than the header on line {header[0].Location.Line}",
                "the first row must name every column; put a cell that holds a comma in quotes, and write decimals with a point");
        }

        var named = new Dictionary<string, Cell>();
        foreach (var column in header.Skip(1))
        {
            if (column.Text.Length == 0)
                throw Malformed(column.Location, "this column has no name", "name it in the header, or remove it");
            if (named.TryGetValue(column.Text, out var first))
                throw new ModelException(NameErrors.Duplicate(column.Location, $"the column '{column.Text}'", first.Location));
            named.Add(column.Text, column);
        }

        var rows = new List<IReadOnlyList<Cell>>();
        foreach (var row in records.Skip(1))
        {
            diagnostics.Try(() => rows.Add(row switch
            {
                _ when row.Count < header.Count => throw Malformed(
                    row[0].Location, $"this row has {row.Count} of the header's {header.Count} cells", "keep the separator of an empty cell"),
                _ when row[0].Text.Length == 0 => throw Malformed(row[0].Location, "this row has no name", "the first column names the row"),
                _ => row.GetRange(0, header.Count),
            }));
        }

        return new CsvTable(header, rows);
    }

    private static List<List<Cell>> Records(SourceText source)
    {
        var delimiter = Delimiter(source.Text);
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var parser = new CsvParser(new StringReader(source.Text), configuration);
        var records = new List<List<Cell>>();
        var start = 0;
        try
        {
            while (parser.Read())
            {
                var texts = parser.Record!;
                var end = Math.Min(source.Text.Length, start + parser.RawRecord.Length);
                if (texts.Any(text => text.Trim().Length > 0) && !texts[0].StartsWith("#", StringComparison.Ordinal))
                    records.Add([.. texts.Zip(CellLocations(source, start, end, delimiter), (text, at) => new Cell(text.Trim().Normalize(), at))]);
                start = end;
            }
        }
        catch (BadDataException)
        {
            throw Malformed(new Location(source, start, 1), "a quote in this row is out of place", "quote the whole cell, and double each quote inside it");
        }

        return records;
    }

    // The separator that the header uses most.
    private static char Delimiter(string text)
    {
        var header = text.Split('\r', '\n').FirstOrDefault(line => line.Trim().Length > 0 && line[0] != '#') ?? "";
        var unquoted = string.Concat(header.Split('"').Where((_, i) => i % 2 == 0));
        return ",;\t".OrderByDescending(candidate => unquoted.Count(c => c == candidate)).First();
    }

    private static IEnumerable<Location> CellLocations(SourceText source, int start, int end, char delimiter)
    {
        var quoted = false;
        for (var i = start; i <= end; i++)
        {
            quoted ^= i < end && source.Text[i] == '"';
            if (i < end && (quoted || source.Text[i] != delimiter))
                continue;
            var raw = source.Text.Substring(start, i - start);
            yield return new Location(source, raw.Trim().Length == 0 ? start : start + raw.Length - raw.TrimStart().Length, raw.Trim().Length);
            start = i + 1;
        }
    }

    private static ModelException Malformed(Location at, string problem, string hint) => new(FileErrors.MalformedTable(at, problem, hint));
}
