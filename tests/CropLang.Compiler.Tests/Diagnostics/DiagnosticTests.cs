namespace CropLang.Compiler.Tests.Diagnostics;

public class DiagnosticTests
{
    private const string Farm = Transcript.Farm;

    [Fact]
    public Task Syntax() => Verify(new Transcript()
        .Add("one run reports every line", "crop oat { yield 3 +; sow [1, 2 }\nwait 2 betwen oat\nforbid oat when area == 2\nmaximise land\nlet a = \"wet\n// note" + Farm)
        .Add("a block that is never closed ends at the next statement", "crop oat {\n  yield 3\ncrop pea { yield oops }" + Farm)
        .Add("a broken declaration raises no errors where it is used", "let share = 40 %%\nrequire total(area) <= share * lnad" + Farm)
        .Add("reserved words and curly quotes", "crop oat { in 3; family \u201Cgrass\u201D }" + Farm)
        .Add("too deep", $"let a = {new string('-', 1000)}1" + Farm)
        .Add("too large", "let a = 1e999" + Farm)
        .Add("a preference without a weight", "prefer include bean" + Farm)
        .ToString());

    [Fact]
    public Task Files() => Verify(new Transcript()
        .Add("missing files", "import \"crops.crop\"\ntable price from \"price.csv\"" + Farm)
        .Add("not text", "import \"photo.crop\"" + Farm, ("photo.crop", "JFIF\uFFFD"))
        .Add("a ring of imports", "import \"a.crop\"" + Farm, ("a.crop", "import \"b.crop\""), ("b.crop", "import \"a.crop\""))
        .Add("an error in an imported file", "import \"a.crop\"" + Farm, ("a.crop", "\ncrop oat { sow wet }"))
        .Add("a row that is too long", "plots from \"a.csv\"" + Farm, ("a.csv", "name,area\nnorth,2,clay\nsouth,1"))
        .Add("a plot without its area", "plots from \"a.csv\"" + Farm, ("a.csv", "name,area\nnorth,2\nsouth,"))
        .Add("an ambiguous number", "plots from \"a.csv\"" + Farm, ("a.csv", "name,area\nnorth,\"1,500\""))
        .Add("no workbook", "plots from \"a.xlsx\"" + Farm, ("a.xlsx", "PK\u0003\u0004 and no more"))
        .Add("no map", "plots from \"a.geojson\"" + Farm, ("a.geojson", "[]"))
        .Add("a map in metres", "plots from \"a.geojson\"" + Farm, ("a.geojson", Field("[500000, 0], [500100, 0], [500100, 100], [500000, 0]")))
        .Add("an outline that crosses itself", "plots from \"a.geojson\"" + Farm, ("a.geojson", Field("[0, 0], [0.01, 0.01], [0.01, 0], [0, 0.01], [0, 0]")))
        .ToString());

    [Fact]
    public Task Names() => Verify(new Transcript()
        .Add("misspelt names", "forbid Rice\nmaximize total(area * yeild)\nwait 1 between same famly\nadjacent p1: p3\nlet a = sqrt(2)\nexpect optimum" + Farm)
        .Add("given twice", "crop rice\nplot p1\ncrop oat { yield 1; yield 2 }\nlet a = { x: 1, x: 2 }\nminimize land; maximize land" + Farm)
        .Add("two meanings", "let yield = 2\ncrop oat { area 3 }\nmaximize total(yield) + total(area)" + Farm)
        .Add("out of scope", "let a = area\nwait period between rice\nrequire total(1) <= yield" + Farm)
        .Add("circular", "let a = b + 1\nlet b = a" + Farm)
        .Add("an attribute that reads itself", "crop oat { x y; y x }\nmaximize total(x of oat)" + Farm)
        .Add("built-in names", "crop fallow\nlet crops = 1" + Farm)
        .Add("an empty model", "")
        .Add("malformed blocks", "crop oat { yield; when true -> 1 }\nplots q { area 1 }\nplots r { count 2; area [1] }\nstate s in 0..1 { otherwise -> 0; when true -> 1 }\ninclude oat for 2" + Farm)
        .Add("trees", "tree fig { clearance [\"xx\"]; zone shade: [\"xT\", \"x\"] }" + Farm)
        .Add("a built-in name wins over an attribute", "plot north { year 1990 }\nmaximize total(year)\ncalendar { periods 2; step 1 year }; crop rice")
        .Add("no such param", "param size = 1" + Farm, Models.InMemory("param size = 1" + Farm) with { Parameters = new Dictionary<string, string> { ["sise"] = "2" } })
        .ToString());

    [Fact]
    public Task Values() => Verify(new Transcript()
        .Add("constants", "let a = \"3,5\" * 2\nlet b = [1, 2][3]\nlet c = { rice: 1 }[\"rize\"]\nlet d = 1 / 0\ncrop oat { duration 3 months }\nplot north { area 0 }" + Farm)
        .Add("periods", "crop oat { sow 4..2 }\ndemand rice in 5: 1\nrequire each period in 0: total(1) >= 1" + Farm)
        .Add("comparisons", "require total(1) < 3\nforbid rice when area = 2\nforbid bean when 1 < area < 2\nexpect objective > 1" + Farm)
        .Add("aggregates", "require total(1) * land <= 3\nlet a = total(1)\nmaximize total(land)\nprefer include bean weight 0" + Farm)
        .Add("a penalty beyond any number", "prefer require total(1) >= 1e300 weight 1e12\nminimize land" + Farm)
        .Add("what only a move shows", "demand crops: 1\nmaximize total([1, 2, 3][period])" + Farm)
        .ToString());

    [Fact]
    public Task Sizes() => Verify(new Transcript()
        .Add("too many rows", "require each plot, period: total(1) <= 1\ncalendar { periods 2000 }; crop rice; plots p { count 1000 }")
        .Add("too large a file", "import \"a.crop\"" + Farm, ("a.crop", new string('#', 4_000_001)))
        .ToString());

    private static string Field(string ring) => $$"""
        { "type": "FeatureCollection", "features": [{ "type": "Feature", "properties": { "name": "north" },
          "geometry": { "type": "Polygon", "coordinates": [[{{ring}}]] } }] }
        """;
}
