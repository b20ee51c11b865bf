using System.Globalization;
using System.IO.Compression;
using System.Text;
using CropLang.Compiler.Diagnostics;
using ExcelDataReader;

namespace CropLang.Compiler.Data;

/// <summary>
/// Reads one sheet of an <c>.xlsx</c> file. Messages show it as text with a line for each row, so a line number is a
/// row number.
/// </summary>
internal sealed class Workbook(string path, Location namedAt)
{
    // Formatting can stretch a sheet far beyond its data. Such cells cost time but no memory, so many count as one.
    private const int VisitsPerCell = 16;

    public Sheet Read(byte[] bytes, string? sheetName, IReadOnlyList<string> usualNames)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > TextFiles.MaxBytes)
                throw new ModelException(SizeErrors.FileTooLarge(namedAt, path, TextFiles.MaxBytes));

            // The reader asks for Windows-1252 even where it has no use for it.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            var name = Choose(reader, sheetName, usualNames);
            reader.Reset();
            while (reader.Name != name)
                reader.NextResult();
            return ReadSheet(reader, LostCells.In(archive, name));
        }
        catch (Exception error) when (error is not (ModelException or OutOfMemoryException))
        {
            // A damaged archive surfaces as whatever the reader happens to trip over.
            throw new ModelException(FileErrors.NotWorkbook(namedAt, path));
        }
    }

    private static string TextOf(object? value) => value switch
    {
        // The 15 digits that a spreadsheet shows.
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        bool truth => truth ? "true" : "false",
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => Cell.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private string Choose(IExcelDataReader reader, string? wanted, IReadOnlyList<string> usualNames)
    {
        var (all, filled, wide) = (new List<string>(), new List<string>(), new List<string>());
        do
        {
            all.Add(reader.Name);
            if (reader.FieldCount > 0 && reader.VisibleState == "visible")
                filled.Add(reader.Name);
            if (reader.FieldCount > 1 && reader.VisibleState == "visible")
                wide.Add(reader.Name);
        }
        while (reader.NextResult());

        if (wanted is not null)
        {
            return all.Find(name => LooseNames.Comparer.Equals(Cell.Clean(name), wanted))
                ?? throw new ModelException(NameErrors.UnknownMember(namedAt, "sheet", wanted, all));
        }

        if (filled.Find(name => usualNames.Contains(Cell.Clean(name), LooseNames.Comparer)) is { } usual)
            return usual;

        // Later sheets of one column are notes.
        if (filled.Count <= 1 || wide.SequenceEqual(filled.Take(1)))
            return filled.Concat(all).First();
        throw Table.Malformed(
            namedAt,
            $"'{path}' has several sheets: {string.Join(", ", filled)}",
            $"name one after the file, as in \"{Path.GetFileName(path)}#{filled[0]}\"");
    }

    private Sheet ReadSheet(IExcelDataReader reader, Dictionary<(int Row, int Column), string> lost)
    {
        var text = new StringBuilder();
        var rows = new List<List<(string Text, int Start, double? Number)>>();
        var (visited, kept) = (0L, 0L);
        object? ValueIn(int column) =>
            lost.TryGetValue((rows.Count, column), out var error) ? error : reader.GetValue(column);
        while (reader.Read())
        {
            var values = Enumerable.Range(0, reader.FieldCount).Select(ValueIn).ToList();
            var width = values.FindLastIndex(value => value is not null) + 1;
            kept += width;
            visited += values.Count + 1;
            Sheet.CheckSize(namedAt, width > 0 ? rows.Count + 1 : 0, Math.Max(kept, visited / VisitsPerCell));

            var row = new List<(string, int, double?)>();
            foreach (var value in values.Take(width))
            {
                var shown = TextOf(value);
                text.Append(row.Count > 0 ? " | " : "");
                row.Add((shown, text.Length, value as double?));
                text.Append(shown);
                if (text.Length > TextFiles.MaxBytes)
                    throw new ModelException(SizeErrors.FileTooLarge(namedAt, path, TextFiles.MaxBytes));
            }

            rows.Add(row);
            text.Append('\n');
        }

        var source = new SourceText(reader.ResultsCount > 1 ? $"{path}#{reader.Name}" : path, text.ToString());
        var cells = rows.Select(row => row.ConvertAll(cell =>
            new Cell(cell.Text, new Location(source, cell.Start, cell.Text.Length), cell.Number)));
        return new Sheet(source, [.. cells], null);
    }
}
