using CropLang.Compiler.Binding;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;
using CropLang.LanguageServer.Reading;

namespace CropLang.LanguageServer.Names;

/// <summary>Notes the names that stand in data files.</summary>
internal sealed class TableWalker(NameIndex index, ExpressionWalker expressions, IReadOnlySet<string> states, SourceSet sources, DiagnosticBag diagnostics)
{
    /// <summary>A <c>table</c>: its header and its first column are keys.</summary>
    public void Keys(TableSyntax syntax) => diagnostics.Try(() =>
    {
        var table = sources.ReadTable(syntax.Path, syntax.Name.Text);
        foreach (var key in table.Header.Skip(1).Concat(table.Rows.Select(row => row[0])))
            expressions.Use(NameIn(key), index.LooseKey, isCell: true);
        foreach (var cell in table.Rows.SelectMany(row => row.Skip(1)).Where(IsText))
            expressions.Use(NameIn(cell), Kind.Text, isCell: true);
    });

    /// <summary>A table with a crop or a plot in each row.</summary>
    public void Declarations(TextSyntax path, Kind kind)
    {
        if (Read(path, kind) is not { } table)
            return;
        Symbol Declare(Cell cell, Kind what)
        {
            var (symbol, unit) = (new Symbol(what, cell.Text), what == Kind.Attribute ? table.UnitOf(cell.Text) : null);
            index.Add(new Occurrence(NameIn(cell).Location, cell.Text, symbol) { IsDeclaration = true, IsCell = true, ReadAt = path.Location, Unit = unit });
            return symbol;
        }

        foreach (var column in table.Columns)
        {
            if (kind == Kind.Plot && states.Contains(column.Text))
                expressions.Use(NameIn(column), Kind.State, isCell: true);
            else if ((kind, column.Text) is not (Kind.Crop, "sow"))
                index.AddAttribute(Declare(column, Kind.Attribute).Name, kind);
        }

        foreach (var row in table.Rows)
        {
            var owner = Declare(row[0], kind);
            foreach (var (column, cell) in table.Columns.Zip(row.Skip(1)).Where(pair => !pair.Second.IsEmpty))
                Attribute(owner, column.Text, cell);
        }
    }

    private static bool IsText(Cell cell) => !cell.IsEmpty && !CellNumbers.CouldBeNumber(cell);

    // Without the quotes around a cell, or the unit after a heading.
    private static NameSyntax NameIn(Cell cell)
    {
        var (written, length) = (cell.Location.Written, cell.Text.Length);
        var start = Enumerable.Range(0, Math.Clamp(written.Length - length + 1, 0, 3)).FirstOrDefault(i => LooseNames.Comparer.Equals(written.Substring(i, length), cell.Text), -1);
        return new NameSyntax(start < 0 ? cell.Location : cell.Location.Part(start, length), cell.Text);
    }

    // As the binder reads a list: spaces separate names, unless commas or bars do, or the whole cell is one name.
    private static IEnumerable<Occurrence> List(NameSyntax cell, Func<string, Symbol> meaning)
    {
        char[] marks = [',', '|', ';'];
        var hasMarks = cell.Text.IndexOfAny(marks) >= 0 || meaning(cell.Text).Kind != Kind.Text;
        var start = 0;
        foreach (var word in cell.Text.Split(hasMarks ? marks : null, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            start = cell.Text.IndexOf(word, start, StringComparison.Ordinal);
            yield return new Occurrence(cell.Location.Written == cell.Text ? cell.Location.Part(start, word.Length) : cell.Location, word, meaning(word)) { IsCell = true };
            start += word.Length;
        }
    }

    private Declarations? Read(TextSyntax path, Kind kind)
    {
        string[] ofPlots = ["area", "history", "neighbours", .. states];
        return kind == Kind.Crop ? sources.ReadDeclarations(path, ["crop"], ["duration", "sow", "yield"])
            : path.Value.EndsWith("json", StringComparison.OrdinalIgnoreCase) ? sources.ReadMap(path, ofPlots)?.Item2
            : sources.ReadDeclarations(path, ["plot", "field"], ofPlots);
    }

    private void Attribute(Symbol owner, string column, Cell cell)
    {
        var whole = NameIn(cell);
        string? text = null;
        if ((owner.Kind, column) is (Kind.Crop, "duration" or "sow"))
        {
            var inner = cell with { Location = whole.Location };
            diagnostics.Try(() => expressions.Walk(
                Scopes.OfSetting(Kind.Crop, column), column == "sow" ? TimeCells.Sowing(inner, sources.Vocabulary, diagnostics) : TimeCells.Duration(inner, null, diagnostics)));
        }
        else if ((owner.Kind, column) is (Kind.Plot, "history" or "neighbours"))
        {
            expressions.Later(() => List(whole, column == "history" ? index.LooseKey : word => index.FindPlot(word) ?? new Symbol(Kind.Text, word)));
        }
        else if (IsText(cell))
        {
            expressions.Use(whole, Kind.Text, isCell: true);
            text = cell.Text;
        }

        index.Add(new AttributeValue(owner, column, cell.Text, text));
    }
}
