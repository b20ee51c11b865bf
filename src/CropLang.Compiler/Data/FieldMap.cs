using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Data;

/// <summary>The fields of a GeoJSON file.</summary>
/// <param name="Properties">A row for each field.</param>
/// <param name="Outlines">One for each row.</param>
/// <param name="Borders">The pairs of rows that are neighbours.</param>
internal sealed record FieldMap(
    Table Properties, IReadOnlyList<FieldOutline> Outlines, IReadOnlyList<(int, int)> Borders)
{
    private static readonly string[] NameProperties = ["name", "plot", "field", "field_name", "title", "id"];

    public static FieldMap Parse(SourceText source, int limit, DiagnosticBag diagnostics)
    {
        var root = LocatedJson.Parse(source, FileErrors.MalformedMap);
        CheckCoordinateSystem(root);
        var features = root.Optional("geometry") is null ? root.Required("features").AsArray() : [root];
        if (features.Count > limit)
        {
            var at = features[limit].Location;
            throw new ModelException(SizeErrors.TooLarge(at, "plots", limit, "use fewer, larger plots"));
        }

        var geometry = new FieldGeometry(diagnostics);
        var fields = new List<(Cell Name, Dictionary<string, Cell> Cells)>();
        var isWhole = true;
        foreach (var feature in features)
        {
            isWhole &= diagnostics.Try(() =>
            {
                var shape = feature.Required("geometry");
                if (FieldGeometry.PolygonsOf(shape) is not { Count: > 0 } polygons)
                {
                    diagnostics.Add(FileErrors.Doubtful(
                        shape.Required("type").Location,
                        "this feature has no area, and is left out",
                        "draw a field as a polygon"));
                    return;
                }

                var field = Describe(feature);
                geometry.Add(field.Name, polygons);
                fields.Add(field);
            });
        }

        if (!isWhole)
            throw new AlreadyReportedException();
        return new FieldMap(Tabulate(fields, root.Location), geometry.Outlines, geometry.Borders());
    }

    private static Table Tabulate(List<(Cell Name, Dictionary<string, Cell> Cells)> fields, Location at)
    {
        var columns = fields
            .SelectMany(field => field.Cells)
            .GroupBy(pair => pair.Key, (name, cells) => new Cell(name, cells.First().Value.Location))
            .ToList();
        Sheet.CheckSize(at, fields.Count, (long)columns.Count * fields.Count);
        var rows = fields.Select(field => columns
            .Select(column => field.Cells.TryGetValue(column.Text, out var cell)
                ? cell
                : new Cell("", field.Name.Location))
            .Prepend(field.Name)
            .ToList());
        return new Table([new Cell("name", at), .. columns], [.. rows]);
    }

    // The standard allows only WGS 84, but older exports name their system.
    // ETRS89 and NAD83 differ from it by a metre or two.
    private static void CheckCoordinateSystem(LocatedJson root)
    {
        if (root.Optional("crs")?.Optional("properties")?.Optional("name") is not { } system)
            return;
        if (system.AsText().Split(':', '/').Last() is not ("CRS84" or "4326" or "4258" or "4269"))
        {
            var problem = $"this map is in the coordinate system {system.AsText()}";
            throw new ModelException(FileErrors.NotLongitudeLatitude(system.Location, problem));
        }
    }

    private static (Cell Name, Dictionary<string, Cell> Cells) Describe(LocatedJson feature)
    {
        var cells = new Dictionary<string, Cell>();
        foreach (var property in feature.Optional("properties")?.AsObject() ?? new Dictionary<string, LocatedJson>())
            cells[Cell.Clean(property.Key)] = CellOf(property.Value);
        var key = NameProperties
            .SelectMany(name => cells.Keys.Where(key => LooseNames.Comparer.Equals(key, name)))
            .FirstOrDefault(key => !cells[key].IsEmpty);
        if (key is not null)
        {
            var name = cells[key];
            cells.Remove(key);
            return (name, cells);
        }

        if (feature.Optional("id") is { } id && CellOf(id) is { IsEmpty: false } cell)
            return (cell, cells);
        throw feature.Error("this feature has no name: none of the properties " + string.Join(", ", NameProperties));
    }

    private static Cell CellOf(LocatedJson value) => value.Content switch
    {
        double number when Numbers.IsFinite(number) => new Cell(Numbers.Exact(number), value.Location, number),
        string text => new Cell(Cell.Clean(text), value.Location),
        bool truth => new Cell(truth ? "true" : "false", value.Location),
        List<LocatedJson> items => new Cell(string.Join("|", items.Select(item => CellOf(item).Text)), value.Location),
        _ => new Cell("", value.Location),
    };
}
