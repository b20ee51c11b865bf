using System.Globalization;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Valid;
using Location = CropLang.Compiler.Diagnostics.Location;
using SpatialFunction = NetTopologySuite.Operation.Overlay.SpatialFunction;

namespace CropLang.Compiler.Data;

/// <summary>Measures the fields of a map, and finds which share a border.</summary>
internal sealed class FieldGeometry(DiagnosticBag diagnostics)
{
    /// <summary>
    /// The widest gap, in metres, between two hand-drawn borders that are meant to be one. A road is wider.
    /// </summary>
    private const double WidestGap = 3;

    /// <summary>Metres within which two borders are one line, allowing for rounded coordinates.</summary>
    private const double SameLine = 0.1;

    /// <summary>The share of its area by which mending may change a polygon.</summary>
    private const double MostMended = 0.01;

    /// <summary>The share of the smaller field that an overlap may take, and still be a slip in drawing.</summary>
    private const double MostOverlap = 0.1;

    // Where only corners meet, up to two gaps' length of border lies within reach, and twice that if they overlap.
    // A shared border is longer: so many times the gap, or so many times the width of the line that both follow.
    private const double GapsInBorder = 5;
    private const double LinesInBorder = 10;

    private const int MostNearbyFields = 1000;
    private const double SquareMetresInHectare = 10_000;

    private readonly GeometryFactory factory = new();
    private readonly List<(Cell Name, Geometry Shape)> fields = [];
    private readonly List<FieldOutline> outlines = [];
    private EqualAreaProjection? projection;

    public IReadOnlyList<FieldOutline> Outlines => outlines;

    /// <summary>The coordinates of each polygon in a GeoJSON geometry.</summary>
    public static IReadOnlyList<LocatedJson> PolygonsOf(LocatedJson geometry) =>
        geometry.Required("type").AsText().ToUpperInvariant() switch
        {
            "POLYGON" => [geometry.Required("coordinates")],
            "MULTIPOLYGON" => geometry.Required("coordinates").AsArray(),
            "GEOMETRYCOLLECTION" => [.. geometry.Required("geometries").AsArray().SelectMany(PolygonsOf)],
            "POINT" or "MULTIPOINT" or "LINESTRING" or "MULTILINESTRING" => [],
            _ => throw geometry.Required("type").Error("this is no type of GeoJSON geometry"),
        };

    public void Add(Cell name, IReadOnlyList<LocatedJson> polygons)
    {
        var parts = polygons.Select(Rings).ToList();
        projection ??= new EqualAreaProjection(parts[0][0][0].Longitude, parts[0][0][0].Latitude);
        var mended = parts
            .Select(rings => factory.CreatePolygon(Projected(rings[0]), [.. rings.Skip(1).Select(Projected)]))
            .Select((polygon, i) => Mended(polygon, name.Text, polygons[i].Location));
        var shape = OverlayNGRobust.Union([.. mended]);
        fields.Add((name, shape));
        outlines.Add(new FieldOutline(Hectares(shape), parts));
    }

    public List<(int, int)> Borders()
    {
        var index = new STRtree<int>();
        for (var i = 0; i < fields.Count; i++)
            index.Insert(fields[i].Shape.EnvelopeInternal, i);

        var borders = new List<(int, int)>();
        for (var i = 0; i < fields.Count; i++)
        {
            var reach = fields[i].Shape.EnvelopeInternal.Copy();
            reach.ExpandBy(GapOf(fields[i].Shape));
            var nearby = index.Query(reach);
            if (nearby.Count > MostNearbyFields)
            {
                throw new ModelException(SizeErrors.TooLarge(
                    fields[i].Name.Location,
                    "fields around one field",
                    MostNearbyFields,
                    "look for fields that were drawn over each other"));
            }

            borders.AddRange(nearby
                .Where(other => other < i && AreNeighbours(fields[i], fields[other]))
                .OrderBy(other => other)
                .Select(other => (other, i)));
        }

        return borders;
    }

    // Five digits are more than any drawing is good for, and keep the plan's figures readable.
    private static double Hectares(Geometry shape)
    {
        var digits = (shape.Area / SquareMetresInHectare).ToString("G5", CultureInfo.InvariantCulture);
        return double.Parse(digits, CultureInfo.InvariantCulture);
    }

    // Beds in a garden are closer together than the slips in drawing a field, so the gap shrinks with the width.
    private static double GapOf(Geometry shape) => Math.Min(WidestGap, shape.Area / shape.Length / 2);

    private static Geometry Common(Geometry one, Geometry other) =>
        OverlayNGRobust.Overlay(one, other, SpatialFunction.Intersection);

    private static List<List<(double Longitude, double Latitude)>> Rings(LocatedJson polygon) =>
        polygon.AsArray() is { Count: > 0 } rings
            ? [.. rings.Select(Ring)]
            : throw polygon.Error("this polygon has no border");

    private static List<(double Longitude, double Latitude)> Ring(LocatedJson ring)
    {
        List<(double, double)> points = [.. ring.AsArray().Select(point => point.AsArray() switch
        {
            [{ Content: double x and >= -180 and <= 360 }, { Content: double y and > -90 and < 90 }, ..] => (x, y),
            [{ Content: double }, { Content: double }, ..] => throw new ModelException(
                FileErrors.NotLongitudeLatitude(point.Location, "this is no longitude and latitude")),
            _ => throw point.Error("expected a position such as [5.66, 51.98]"),
        })];
        if (points.Distinct().Count() < 3)
            throw ring.Error("a border needs at least three corners");
        return points[0] == points[points.Count - 1] ? points : [.. points, points[0]];
    }

    // A slip of the hand leaves a tiny loop, which mending hardly changes. Anything larger has no one meaning.
    private static Geometry Mended(Polygon polygon, string name, Location at)
    {
        if (new IsValidOp(polygon).ValidationError is not { } fault)
            return polygon;
        var mended = GeometryFixer.Fix(polygon);
        return mended.Area > 0 && Math.Abs(mended.Area - polygon.Area) <= MostMended * mended.Area
            ? mended
            : throw new ModelException(FileErrors.BadOutline(at, name, fault.Message.ToLowerInvariant()));
    }

    private LinearRing Projected(List<(double, double)> ring)
    {
        var points = ring.Select(projection!.Project);
        return factory.CreateLinearRing([.. points.Select(point => new Coordinate(point.X, point.Y))]);
    }

    private bool AreNeighbours((Cell Name, Geometry Shape) one, (Cell Name, Geometry Shape) other)
    {
        var gap = Math.Min(GapOf(one.Shape), GapOf(other.Shape));
        var share = Common(one.Shape, other.Shape).Area / Math.Min(one.Shape.Area, other.Shape.Area);
        if (share > MostOverlap)
        {
            diagnostics.Add(FileErrors.Doubtful(
                one.Name.Location,
                $"{one.Name.Text} and {other.Name.Text} overlap, so that land is counted twice",
                "redraw one, or cut a hole for the inner one"));
            return true;
        }

        var (border, line) = (one.Shape.Boundary, Math.Min(SameLine, gap));
        var near = Common(border, other.Shape.Buffer(gap)).Length;
        if (near > GapsInBorder * gap)
            return true;
        var shortest = LinesInBorder * line;
        return near > shortest && Common(border, other.Shape.Boundary.Buffer(line)).Length > shortest;
    }
}
