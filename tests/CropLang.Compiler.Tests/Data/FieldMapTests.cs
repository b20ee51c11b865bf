using System.Text;
using System.Text.Json;

namespace CropLang.Compiler.Tests.Data;

public class FieldMapTests
{
    // The lengths of a degree at 45° north on WGS 84, from the ellipsoid's two radii of curvature there.
    private const double MetresEast = 78_846.84;
    private const double MetresNorth = 111_131.78;

    [Theory]
    [InlineData(0, 0, 111_319.49, 110_574.28)]
    [InlineData(5, 45, MetresEast, MetresNorth)]
    [InlineData(-70, -60, 55_800.00, 111_412.29)]
    [InlineData(180, 45, MetresEast, MetresNorth)]
    public void Areas_are_hectares_on_the_ellipsoid(double longitude, double latitude, double east, double north)
    {
        var (left, right) = (longitude - 0.005, Math.IEEERemainder(longitude + 0.005, 360));
        double[][] ring = [[left, latitude - 0.005], [right, latitude - 0.005], [right, latitude + 0.005], [left, latitude + 0.005]];

        Assert.Equal(east * north * 1e-8, Map(Field("a", ring)).Model.Facts[0].Area, 5e-3);
    }

    [Fact]
    public void Holes_count_against_the_area_and_parts_add_to_it()
    {
        var geometry = new { type = "MultiPolygon", coordinates = new double[][][][] { [Box(0, 0, 200, 100), Box(50, 25, 50, 50)], [Box(300, 0, 100, 100)] } };

        Assert.Equal(2.75, Map(new { properties = new { name = "a" }, geometry }).Model.Facts[0].Area, 1e-3);
    }

    [Theory]
    [InlineData(100, 0, true)]
    [InlineData(102, 0, true)]
    [InlineData(98, 30, true)]
    [InlineData(100, 96, true)]
    [InlineData(106, 0, false)]
    [InlineData(100, 100, false)]
    [InlineData(98, 98, false)]
    [InlineData(101, 101, false)]
    public void Fields_are_neighbours_along_a_border_but_not_at_a_corner_or_across_a_road(double x, double y, bool areNeighbours) =>
        Assert.Equal(areNeighbours, Map(Field("a", Box(0, 0, 100, 100)), Field("b", Box(x, y, 100, 100))).Model.Facts[0].Neighbours.Count > 0);

    [Fact]
    public void A_narrow_bed_keeps_its_neighbours_apart()
    {
        var beds = Map(Field("a", Box(0, 0, 1, 20)), Field("b", Box(1, 0, 1, 20)), Field("c", Box(2, 0, 1, 20))).Model;

        Assert.Equal(["b", "ac", "b"], beds.Facts.Select(facts => string.Concat(facts.Neighbours.Select(plot => plot.Name))));
    }

    [Fact]
    public void A_field_in_a_hole_borders_the_one_around_it()
    {
        var farm = Map(Field("outer", Box(0, 0, 300, 300), Box(100, 100, 100, 100)), Field("inner", Box(100, 100, 100, 100)));

        Assert.Equal("inner", Assert.Single(farm.Model.Facts[0].Neighbours).Name);
        Assert.Empty(farm.Diagnostics);
    }

    [Fact]
    public void Properties_are_read_like_the_columns_of_a_table()
    {
        var properties = new { NAME = "Top", Soil = "clay", history = new[] { "fallow", "wheat" }, area = 10_000 };
        var farm = Map("forbid wheat when soil is \"clay\"", new { properties, geometry = Polygon(Box(0, 0, 100, 100)) });

        Assert.Equal("Top clay", farm.Plots("soil"));
        Assert.Equal(["fallow", "wheat"], farm.Model.Facts[0].History.Select(crop => crop.Name));
        Assert.Equal(1, farm.Model.Facts[0].Area, 1e-3);
    }

    [Fact]
    public void A_slip_of_the_hand_is_mended_but_a_bow_tie_is_not()
    {
        Assert.Equal(1, Map(Field("a", Ring((0, 0), (101, 0), (100, -1), (100, 100), (0, 100)))).Model.Facts[0].Area, 1e-2);
        Assert.Equal("CROP0112", Assert.Single(Map(Field("a", Ring((0, 0), (100, 100), (100, 0), (0, 100)))).Diagnostics).Code);
    }

    [Fact]
    public void Overlaps_and_features_without_an_area_are_warned_of()
    {
        var well = new { properties = new { name = "well" }, geometry = new { type = "Point", coordinates = new[] { 5, 45 } } };
        var farm = Map(Field("a", Box(0, 0, 100, 100)), Field("b", Box(50, 0, 100, 100)), well);

        Assert.Equal("a; b", farm.Plots());
        Assert.Equal(["CROP0107", "CROP0107"], farm.Diagnostics.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("{\n\"features\": [}", "CROP0110 f.geojson:2:14")]
    [InlineData("""{"type": "Topology"}""", "CROP0110 f.geojson:1:1")]
    [InlineData("""{"crs": {"properties": {"name": "EPSG:28992"}}}""", "CROP0111 f.geojson:1:33")]
    [InlineData("""{"id": 1, "geometry": {"type": "Polygon", "coordinates": [[[155000, 463000]]]}}""", "CROP0111 f.geojson:1:60")]
    [InlineData("""{"id": 1, "geometry": {"type": "Polygon", "coordinates": [[[5, 45], [6, 45]]]}}""", "CROP0110 f.geojson:1:59")]
    [InlineData("""{"geometry": {"type": "Polygon", "coordinates": [[[5, 45], [6, 45], [6, 46]]]}}""", "CROP0110 f.geojson:1:1")]
    public void A_faulty_map_is_refused_at_its_fault(string json, string complaint) =>
        Assert.Equal(complaint, Farm.WithPlots("f.geojson", Encoding.UTF8.GetBytes(json)).Complaint);

    private static double[][] Ring(params (double X, double Y)[] metres) => [.. metres.Append(metres[0]).Select(point => new[] { 5 + (point.X / MetresEast), 45 + (point.Y / MetresNorth) })];

    private static double[][] Box(double x, double y, double width, double height) => Ring((x, y), (x + width, y), (x + width, y + height), (x, y + height));

    private static object Polygon(params double[][][] rings) => new { type = "Polygon", coordinates = rings };

    private static object Field(string name, params double[][][] rings) => new { properties = new { name }, geometry = Polygon(rings) };

    private static Farm Map(params object[] features) => Map("", features);

    private static Farm Map(string rules, params object[] features) => Farm.WithPlots("f.geojson", JsonSerializer.SerializeToUtf8Bytes(new { features }), rules);
}
