using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>
/// The header and the data rows of a sheet. The first column names the row, and every row is as wide as the header.
/// </summary>
internal sealed record Table(IReadOnlyList<Cell> Header, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    public static Table Empty { get; } = new([], []);

    /// <summary>
    /// Whether commas separate the cells, which makes a point the decimal mark unless the numbers say otherwise.
    /// </summary>
    public bool IsCommaSeparated { get; init; }

    /// <summary>Finds the table in a sheet. A faulty row is reported and left out.</summary>
    public static Table In(Sheet sheet, TableShape shape, DiagnosticBag diagnostics)
    {
        var records = sheet.Rows.Where(row => !IsComment(row, shape)).ToList();
        var at = HeaderRow.Find(records, shape) ?? throw Malformed(
            new Location(sheet.Source, 0, 0), "this table is empty", "its first row names the columns");
        var header = records[at];
        var body = records.Skip(at + 1).Where(row => row.Any(cell => !cell.IsEmpty)).ToList();

        // A table need not begin in the first column, and may have empty ones for looks.
        var columns = HeaderRow.FilledColumns([header, .. body]);
        Sheet.CheckSize(header[0].Location, body.Count, (long)body.Count * columns.Count);
        CheckNames(header, columns, body);
        var firstColumn = body.Select(row => columns[0] < row.Count ? row[columns[0]].Text : "");
        var named = shape.NameColumn([.. columns.Select(i => header[i].Text)], firstColumn);
        if (named > 0)
            columns = [columns[named], .. columns.Where(column => column != columns[named])];

        // Editors strip the tabs that end a line, and a worksheet has no separators to count.
        var width = sheet.Separator is null or '\t' ? 0 : columns.Max() + 1;
        var rows = new List<IReadOnlyList<Cell>>();
        foreach (var row in body)
        {
            List<Cell> cells = [.. columns.Select(i => i < row.Count ? row[i] : new Cell("", row[0].Location))];
            diagnostics.Try(() => rows.Add(row switch
            {
                _ when row.Count < width => throw Malformed(
                    row[0].Location,
                    $"this row has {row.Count} of the header's {width} cells",
                    "keep the separator of an empty cell; begin a note with #"),
                _ when cells[0].IsEmpty => throw Malformed(
                    cells[0].Location,
                    "this row has no name",
                    "the first column names the row; begin a row of units or notes with #"),
                _ => cells,
            }));
        }

        return new Table([.. columns.Select(i => header[i])], rows) { IsCommaSeparated = sheet.Separator == ',' };
    }

    public static ModelException Malformed(Location at, string problem, string hint) =>
        new(FileErrors.MalformedTable(at, problem, hint));

    // "#7" with cells beside it is field number seven, and "#REF!" is a name that got lost.
    private static bool IsComment(IReadOnlyList<Cell> row, TableShape shape)
    {
        if (row is not [{ Text: ['#', ..] first }, ..] || shape.IsRowName(first))
            return false;
        var isNumbered = first is [_, >= '0' and <= '9', ..];
        var isLost = first is "#N/A" or [_, >= 'A' and <= 'Z', .., '!' or '?'];
        var isName = (isNumbered || isLost) && !first.Contains(" ");
        return !isName || row.Skip(1).All(cell => cell.IsEmpty);
    }

    private static void CheckNames(IReadOnlyList<Cell> header, List<int> columns, List<IReadOnlyList<Cell>> body)
    {
        var named = new Dictionary<string, Cell>();
        foreach (var i in columns.Skip(1))
        {
            if (i >= header.Count || header[i].IsEmpty)
            {
                throw Malformed(
                    body.First(row => i < row.Count && !row[i].IsEmpty)[i].Location,
                    $"this cell is in column {i + 1}, which the header on line {header[0].Location.Line} does not name",
                    "name every column; put a cell that holds the separator, such as 4,5, in quotes");
            }

            if (named.TryGetValue(header[i].Text, out var first))
            {
                throw new ModelException(
                    NameErrors.Duplicate(header[i].Location, $"the column '{header[i].Text}'", first.Location));
            }

            named.Add(header[i].Text, header[i]);
        }
    }
}
