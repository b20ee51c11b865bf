using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Records the names that stand in data files, as the binders have read them.</summary>
internal static class CellRecording
{
    /// <summary>A <c>table</c>: its header and its first column are keys.</summary>
    public static void ReadKeys(this NameRecorder recorder, Table table)
    {
        foreach (var key in table.Header.Skip(1).Concat(table.Rows.Select(row => row[0])))
            recorder.Use(key.TextLocation, key.Text, recorder.Index.FindLooseKey, NameKind.Text, isCell: true);
        var values = table.Rows.SelectMany(row => row.Skip(1));
        foreach (var cell in values.Where(cell => !cell.IsEmpty && !CellNumbers.CouldBeNumber(cell)))
            recorder.UseCell(cell, NameKind.Text);
    }

    /// <summary>The columns and the rows of a table with a crop or a plot in each row.</summary>
    public static void DeclareTable(this NameRecorder recorder, Declarations table, NameKind owner, Location path)
    {
        Occurrence In(Cell cell, NameKind kind) =>
            new(cell.TextLocation, cell.Text, new Symbol(kind, cell.Text)) { IsCell = true, ReadAt = path };

        foreach (var column in table.Columns)
        {
            var kind = recorder.KindOfLine(owner, column.Text);
            if (kind == NameKind.State)
                recorder.UseCell(column, kind);
            if (kind != NameKind.Attribute)
                continue;
            recorder.Declare(column.Location, In(column, kind) with { Unit = table.UnitOf(column.Text) });
            recorder.Index.AddAttribute(column.Text, owner);
        }

        foreach (var row in table.Rows)
            recorder.Declare(row[0].Location, In(row[0], owner));
    }

    /// <summary>The cells of one row, given the <paramref name="settings"/> that were made of them.</summary>
    public static void ReadRow(
        this NameRecorder recorder, Declarations table, NameKind owner, IReadOnlyList<Cell> row, Settings settings)
    {
        var symbol = new Symbol(owner, row[0].Text);
        foreach (var (column, cell) in table.Columns.Zip(row.Skip(1), (column, cell) => (column.Text, cell)))
        {
            if (cell.IsEmpty)
                continue;
            var value = settings[column]?.Value;
            var isCode = owner == NameKind.Crop && column is "duration" or "sow";
            if (!isCode)
                recorder.ReadData(column, cell, value);
            else if (value is not null)
                recorder.Read(Scope.OfSetting(owner, column), value);
            else
                recorder.Index.Gap ??= cell.Location;
            var text = isCode ? null : (value as TextSyntax)?.Value;
            recorder.Index.Add(new AttributeValue(symbol, column, cell.Text, text));
        }
    }

    private static void ReadData(this NameRecorder recorder, string column, Cell cell, ExpressionSyntax? value)
    {
        if (value is TextSyntax)
        {
            recorder.Skip(value);
            recorder.UseCell(cell, NameKind.Text);
        }

        Func<string, Symbol?> find = column == "history" ? recorder.Index.FindLooseKey : recorder.Index.FindPlot;
        foreach (var item in (value as ListSyntax)?.Items.OfType<TextSyntax>() ?? [])
        {
            recorder.Skip(item);
            recorder.Use(item.Location, item.Value, find, NameKind.Text, isCell: true);
        }
    }

    private static void UseCell(this NameRecorder recorder, Cell cell, NameKind kind) =>
        recorder.Use(cell.TextLocation, cell.Text, _ => null, kind, isCell: true);
}
