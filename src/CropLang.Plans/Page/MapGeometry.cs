using CropLang.Compiler.Data;
using CropLang.Compiler.Semantics;
using NetTopologySuite.Geometries;

namespace CropLang.Plans.Page;

/// <summary>Where a plot is drawn, with y downwards.</summary>
/// <param name="Box">Left, top, width and height.</param>
/// <param name="Centre">A point inside, for its label.</param>
/// <param name="Rings">Each as x, y, x, y and so on. Null for a grid cell, which fills its box.</param>
internal sealed record Shape(double[] Box, double[] Centre, double[][]? Rings);

/// <summary>Places the fields of a map and the cells of each grid, side by side and equally high.</summary>
internal sealed class MapGeometry
{
    public const double Height = 1000;

    private const double Gap = 50;

    public MapGeometry(BoundModel model)
    {
        if (model.Plots.Where(plot => plot.Outline is not null).ToList() is [_, ..] fields)
            Place(fields);
        foreach (var grid in model.Grids)
            Place(grid);
    }

    /// <summary>By the index of the plot.</summary>
    public Dictionary<int, Shape> Shapes { get; } = [];

    public double Width { get; private set; } = -Gap;

    private static double[] Rounded(params IEnumerable<double> numbers) =>
        [.. numbers.Select(number => Math.Round(number, 2))];

    private static double[] Flattened(LineString ring) =>
        Rounded(ring.Coordinates.SelectMany(point => new[] { point.X, point.Y }));

    private void Place(Grid grid)
    {
        var (side, left) = (Math.Max(0.01, Math.Floor(100 * Height / grid.Rows) / 100), Width + Gap);
        foreach (var plot in Enumerable.Range(grid.First, grid.Rows * grid.Columns))
        {
            var (x, y) = (left + (grid.PositionOf(plot).East * side), grid.PositionOf(plot).South * side);
            Shapes[plot] = new Shape(Rounded(x, y, side, side), Rounded(x + (side / 2), y + (side / 2)), null);
        }

        Width = left + (grid.Columns * side);
    }

    private void Place(List<Plot> fields)
    {
        var (longitude, latitude) = fields[0].Outline!.Polygons[0][0][0];
        var projection = new EqualAreaProjection(longitude, latitude);
        var extent = new Envelope();
        var corners = fields.SelectMany(field => field.Outline!.Polygons).SelectMany(rings => rings[0]);
        foreach (var (x, y) in corners.Select(projection.Project))
            extent.ExpandToInclude(x, y);

        var scale = Height / extent.Height;
        Coordinate Scaled((double X, double Y) point) =>
            new((point.X - extent.MinX) * scale, (extent.MaxY - point.Y) * scale);
        LinearRing Ring(IEnumerable<(double, double)> points) =>
            new([.. points.Select(projection.Project).Select(Scaled)]);
        foreach (var field in fields)
        {
            var polygons = field.Outline!.Polygons
                .Select(rings => new Polygon(Ring(rings[0]), [.. rings.Skip(1).Select(Ring)]))
                .ToList();
            var largest = polygons.MaxBy(polygon => polygon.Area)!;
            var (box, centre) = (largest.EnvelopeInternal, largest.InteriorPoint);
            Shapes[field.Index] = new Shape(
                Rounded(box.MinX, box.MinY, box.Width, box.Height),
                Rounded(centre.X, centre.Y),
                [.. polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell)).Select(Flattened)]);
        }

        Width = Math.Ceiling(extent.Width * scale);
    }
}
