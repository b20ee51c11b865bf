using System.Globalization;
using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;
using CsvHelper;
using CsvHelper.Configuration;

namespace CropLang.Compiler.Data;

/// <summary>Splits text at commas, semicolons or tabs into cells that know their place.</summary>
internal static class CsvSheet
{
    private const int LinesToSample = 50;

    public static Sheet Parse(SourceText source)
    {
        var text = source.Text;
        var declared = text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && text.Length > 5
            && text[5] is '\r' or '\n';
        var separator = declared ? text[4] : Separator(text);
        CheckSize(source, separator);

        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],

            // A quote in an unquoted cell is an inch mark. Quoted cells are checked below, where their place is known.
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        var rows = new List<IReadOnlyList<Cell>>();
        for (var start = 0; parser.Read(); start += parser.RawRecord.Length)
        {
            var end = Math.Min(text.Length, start + parser.RawRecord.Length);
            var places = CellLocations(source, start, end, separator);
            List<Cell> row = [.. parser.Record!.Zip(places, (cell, at) => new Cell(Cell.Clean(cell), at))];
            var isComment = row is [{ Text: ['#', ..] }, ..];
            if (row.Find(cell => IsBadlyQuoted(cell.Location, isComment)) is { } bad)
            {
                throw Table.Malformed(
                    bad.Location with { Length = 1 },
                    "a quote in this cell is out of place, or never closed",
                    "quote the whole cell, and double each quote inside it");
            }

            if (!declared || start > 0)
                rows.Add(row);
        }

        return new Sheet(source, rows, separator);
    }

    /// <summary>
    /// The separator that splits the most lines alike. A decimal comma splits the rows but not the header, and loses a
    /// tie too.
    /// </summary>
    public static char Separator(string text)
    {
        using var reader = new StringReader(text);
        var lines = new List<string>();
        while (lines.Count < LinesToSample && reader.ReadLine() is { } line)
        {
            if (line.Trim() is [not '#', ..])
                lines.Add(line.IndexOf('"') < 0 ? line : Regex.Replace(line, "\"[^\"]*\"", ""));
        }

        int Agreement(char candidate) => lines
            .Select(line => line.Count(c => c == candidate))
            .Where(count => count > 0)
            .GroupBy(count => count)
            .Select(alike => alike.Count())
            .DefaultIfEmpty()
            .Max();
        var best = "\t;,".OrderByDescending(Agreement).First();
        return Agreement(best) > 0 ? best : ',';
    }

    private static void CheckSize(SourceText source, char separator)
    {
        var (text, rows, cells) = (source.Text, 0, 0);
        for (var i = 0; i < text.Length; i++)
        {
            var endsRow = text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'));
            if (!endsRow && text[i] != separator)
                continue;
            if (endsRow)
                rows++;
            cells++;
            Sheet.CheckSize(new Location(source, i, 1), rows, cells);
        }
    }

    // A comment may quote as it likes, as long as it does not swallow the next line.
    private static bool IsBadlyQuoted(Location at, bool isComment)
    {
        if (at.Length == 0 || at.Source.Text[at.Start] != '"')
            return false;
        var raw = at.Source.Text.Substring(at.Start + 1, at.Length - 1).Replace("\"\"", "");
        var closesAtEnd = raw.Length > 0 && raw.IndexOf('"') == raw.Length - 1;
        return !closesAtEnd && (!isComment || raw.IndexOfAny(['\r', '\n']) >= 0);
    }

    private static IEnumerable<Location> CellLocations(SourceText source, int start, int end, char separator)
    {
        var (text, isBlank, isQuoted, isInside) = (source.Text, true, false, false);
        for (var i = start; i <= end; i++)
        {
            if (i < end && (isInside || text[i] != separator))
            {
                isQuoted |= isBlank && text[i] == '"';
                isInside ^= isQuoted && text[i] == '"';
                isBlank &= text[i] == ' ';
                continue;
            }

            var raw = text.Substring(start, i - start);
            var length = raw.Trim().Length;
            var indent = length == 0 ? 0 : raw.Length - raw.TrimStart().Length;
            yield return new Location(source, start + indent, length);
            (start, isBlank, isQuoted) = (i + 1, true, false);
        }
    }
}
