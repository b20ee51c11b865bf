using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>What a <c>plots from</c> statement reads: the rows of a table, or the fields of a map.</summary>
internal sealed class PlotFile(
    Declarations table, FieldMap? map, Vocabulary vocabulary, NameRecorder? recorder, DiagnosticBag diagnostics)
{
    // A stated area agrees with an outline if it is this near, in hectares or in square metres.
    private const double AreaTolerance = 0.05;
    private const double SquareMetresInHectare = 10_000;

    private static readonly char[] ListSeparators = [',', '|', ';'];
    private static readonly string[] AreaWords = ["area", "ha", "hectares", "acres", "size", "surface"];

    public IEnumerable<string> Columns => table.Columns.Select(column => column.Text);

    public int Count => table.Rows.Count;

    /// <summary>The pairs of plots, by their order in the file, that share a border on the map.</summary>
    public IReadOnlyList<(int, int)> Borders => map?.Borders ?? [];

    /// <summary>Null if the file could not be read.</summary>
    public static PlotFile? Read(
        TextSyntax path,
        IEnumerable<string> states,
        SourceSet sources,
        NameRecorder? recorder,
        DiagnosticBag diagnostics)
    {
        string[] builtIn = ["area", "history", "neighbours", .. states];
        var (map, table) = path.Value.EndsWith("json", StringComparison.OrdinalIgnoreCase)
            ? sources.ReadMap(path, builtIn) is { } read ? (read.Item1, read.Item2) : (null, null)
            : ((FieldMap?)null, sources.ReadDeclarations(path, ["plot", "field"], builtIn, PlotBinder.MaxPlots));
        if (table is null)
            return null;
        recorder?.DeclareTable(table, NameKind.Plot, path.Location);
        return new PlotFile(table, map, sources.Vocabulary, recorder, diagnostics);
    }

    public IEnumerable<(NameSyntax Name, IEnumerable<SettingSyntax> Settings, FieldOutline? Outline)> Plots(IFarm farm)
    {
        var names = new HashSet<string>(table.Rows.Select(row => row[0].Text));
        var areaColumn = Columns.ToList().IndexOf("area") + 1;
        if (map is null && areaColumn == 0 && table.Columns.FirstOrDefault(LooksLikeArea) is { } unread)
        {
            var problem = $"the column '{unread.Text}' is not read as the area, so every plot has area 1";
            diagnostics.Add(FileErrors.Doubtful(unread.Location, problem, "head it 'area'"));
        }

        for (var i = 0; i < Count; i++)
        {
            var (name, outline) = (new NameSyntax(table.Rows[i][0].Location, table.Rows[i][0].Text), map?.Outlines[i]);
            var settings = table.SettingsOf(table.Rows[i], (column, cell) => column switch
            {
                "history" => ListCell(cell, item => farm.FindCrop(item) is not null),
                "neighbours" => ListCell(cell, names.Contains),
                _ => null,
            });
            recorder?.ReadRow(table, NameKind.Plot, table.Rows[i], settings);
            if (outline is null && areaColumn > 0 && table.Rows[i][areaColumn].IsEmpty)
            {
                var problem = $"{name.Text} has no area, and so has area 1";
                diagnostics.Add(FileErrors.Doubtful(name.Location, problem, "fill in its area; begin a note with #"));
            }

            yield return (name, outline is null ? settings.All : Measured(name, settings, outline.Hectares), outline);
        }
    }

    // Spaces separate names, unless commas or bars do, or the whole cell is one name.
    private static ListSyntax ListCell(Cell cell, Func<string, bool> isName)
    {
        var separators = cell.Text.IndexOfAny(ListSeparators) >= 0 ? ListSeparators : null;
        string[] names = isName(cell.Text) ? [cell.Text] : cell.Text.Split(separators);
        var whole = cell.TextLocation;
        var isVerbatim = whole.Written == cell.Text;
        var items = new List<ExpressionSyntax>();
        var end = 0;
        foreach (var name in names.Select(name => name.Trim()).Where(name => name.Length > 0))
        {
            var start = cell.Text.IndexOf(name, end, StringComparison.Ordinal);
            items.Add(new TextSyntax(isVerbatim ? whole.Part(start, name.Length) : whole, name));
            end = start + name.Length;
        }

        return new ListSyntax(cell.Location, items);
    }

    private bool LooksLikeArea(Cell column)
    {
        var words = column.Text.Split(' ', '_', '-', '(', ')');
        return words.Intersect(AreaWords, LooseNames.Comparer).Any() && !vocabulary.Attributes(column.Text).Any();
    }

    // Mapping programs add an "area" of their own, in any unit, and do not update it when the outline changes.
    private IEnumerable<SettingSyntax> Measured(NameSyntax plot, Settings settings, double hectares)
    {
        bool Differs(double area) => Math.Abs(area - hectares) > AreaTolerance * hectares;
        var stated = settings["area"]?.Value as NumberSyntax;
        if (stated is not null && Differs(stated.Value) && Differs(stated.Value / SquareMetresInHectare))
        {
            var rounded = Numbers.Plain(Math.Round(hectares, 2));
            diagnostics.Add(FileErrors.Doubtful(
                stated.Location,
                $"this area is not used: the outline of {plot.Text} measures {rounded} ha",
                "to use it in the model, give the property another name"));
        }

        var at = plot.Location;
        return settings.All
            .Where(setting => setting.Name.Text != "area")
            .Append(new SettingSyntax(new NameSyntax(at, "area"), new NumberSyntax(at, hectares)));
    }
}
