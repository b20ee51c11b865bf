using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>
/// A cell. <paramref name="Number"/> is set where the file itself says that it is one, as a workbook or a map does.
/// </summary>
internal sealed record Cell(string Text, Location Location, double? Number = null)
{
    public bool IsEmpty => Text.Length == 0;

    /// <summary>Without a cell's quotes or a heading's unit. All of it, if the text is written otherwise.</summary>
    public Location TextLocation
    {
        get
        {
            // Room for a space and a quote.
            const int LatestStart = 2;
            for (var start = 0; start <= Math.Min(LatestStart, Location.Length - Text.Length); start++)
            {
                var part = Location.Part(start, Text.Length);
                if (LooseNames.Comparer.Equals(part.Written, Text))
                    return part;
            }

            return Location;
        }
    }

    /// <summary>Text on one line, without the invisible characters that come with copying and pasting.</summary>
    public static string Clean(string text) => text.All(c => c is >= ' ' and <= '~')
        ? text.Trim()
        : Regex.Replace(Regex.Replace(text, @"[\u200B\uFEFF]", ""), @"[\t\r\n\u00A0\u202F]+", " ").Trim().Composed();
}

/// <summary>Every row of a CSV file or a worksheet as it stands, titles, comments and empty rows included.</summary>
/// <param name="Source">The text that the cells' locations point into.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Separator">Null for a worksheet.</param>
internal sealed record Sheet(SourceText Source, IReadOnlyList<IReadOnlyList<Cell>> Rows, char? Separator)
{
    public const int MaxCells = 2_000_000;

    public const int MaxRows = 260_000;

    /// <summary>
    /// Reads a CSV file or a workbook. <c>farm.xlsx#Crops</c> names a sheet; otherwise it is the only one, or the one
    /// called by one of <paramref name="usualNames"/>.
    /// </summary>
    public static Sheet Read(string path, Location namedAt, Func<string, byte[]> readBytes, params string[] usualNames)
    {
        var mark = path.IndexOf(".xlsx#", StringComparison.OrdinalIgnoreCase);
        var file = mark < 0 ? path : path.Substring(0, mark + ".xlsx".Length);
        var sheet = mark < 0 ? null : path.Substring(mark + ".xlsx#".Length);
        return TextFiles.ReadBytes(file, namedAt, readBytes) switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] and var zip => new Workbook(file, namedAt).Read(zip, sheet, usualNames),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new ModelException(FileErrors.NotWorkbook(namedAt, file)),
            var bytes => CsvSheet.Parse(TextEncodings.Decode(file, bytes)),
        };
    }

    public static void CheckSize(Location at, long rows, long cells)
    {
        if (rows > MaxRows || cells > MaxCells)
        {
            var (what, limit) = rows > MaxRows ? ("rows", MaxRows) : ("cells", MaxCells);
            throw new ModelException(SizeErrors.TooLarge(
                at, what + " in one table", limit, "leave out the rows and columns that the model does not read"));
        }
    }
}
