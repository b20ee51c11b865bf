namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP01xx: files, tables, maps and saved plans.</summary>
internal static class FileErrors
{
    public static Diagnostic Unreadable(Location at, string path, string reason) =>
        new(101, at, $"cannot read '{path}': {reason}",
            "check the path; one written in a model is relative to that model's file");

    public static Diagnostic NotText(Location at) =>
        new(102, at, "this file is not text in one of the encodings UTF-8, UTF-16 or Windows-1252",
            "save it again as UTF-8 (in a spreadsheet, as \"CSV UTF-8\")");

    public static Diagnostic MalformedTable(Location at, string problem, string hint) => new(103, at, problem, hint);

    public static Diagnostic ImportCycle(Location at, string path) =>
        new(104, at, $"'{path}' imports itself, directly or through other files",
            "move what the files share into a file of its own");

    public static Diagnostic MalformedPlan(Location at, string problem) =>
        new(105, at, problem,
            "a plan looks like "
            + "{ \"plots\": [ { \"name\": \"p1\", \"plantings\": [ { \"crop\": \"beet\", \"start\": 7 } ] } ] }");

    public static Diagnostic Doubtful(Location at, string problem, string hint) =>
        new(107, at, problem, hint, Severity.Warning);

    public static Diagnostic AmbiguousNumber(Location at, string text, string column, string one, string other) =>
        new(108, at, $"'{text}' in the column '{column}' could be {one} or {other}",
            "leave out a thousands separator, or add a 0 to the decimals");

    public static Diagnostic NotWorkbook(Location at, string path) =>
        new(109, at, $"'{path}' is not an .xlsx workbook, or is damaged or locked with a password",
            "save it again as .xlsx without a password, or as CSV");

    public static Diagnostic MalformedMap(Location at, string problem) =>
        new(110, at, problem,
            "a map is a GeoJSON FeatureCollection with a Polygon or MultiPolygon for each field, "
            + "and a \"name\" among its properties");

    public static Diagnostic NotLongitudeLatitude(Location at, string problem) =>
        new(111, at, problem, "export the map in WGS 84 (EPSG:4326), with the longitude first");

    public static Diagnostic BadOutline(Location at, string field, string fault) =>
        new(112, at, $"the outline of {field} encloses no one area: {fault}",
            "redraw it so that its border does not cross itself, and its holes lie inside it");
}
