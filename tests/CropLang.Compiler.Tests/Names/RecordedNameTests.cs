using CropLang.Compiler.Names;

namespace CropLang.Compiler.Tests.Names;

/// <summary>What the binder records for an editor. A star marks a declaration.</summary>
public class RecordedNameTests
{
    [Theory]
    [InlineData("let x = 1\nlet x = x", "*Let *Let Let")]
    [InlineData("let x = x", "*Let Let")]
    [InlineData("param x = 1\nplots p { count nothing; x x }", "*Param *Attribute Param")]
    [InlineData("param x = 1\nplots p { count 0; y x }", "*Param Param")]
    [InlineData("plots x { count nothing }\nadjacent x1: [x2]\nlet y = x3", "*Series Series Series Series")]
    [InlineData("crop a\ncrop a { x 1; x x }", "*Attribute *Attribute Attribute")]
    [InlineData("crop a { x }\nforbid a when x > a.x", "*Attribute Attribute Attribute")]
    [InlineData("param x = 1\ncalendar { periods; step x }\ncalendar { periods x }", "*Param Param Param")]
    [InlineData("calendar { seasons [x, x] }\ncrop a { sow x }", "*Season *Season Season")]
    [InlineData("let x = 1\nmaximize x\nminimize x", "*Let Let Let")]
    [InlineData("let x = 1\nfallow { y x }\nfallow { y x }", "*Let Let Let")]
    [InlineData("let x = 1\ntable t from \"lost.csv\" default x", "*Let Let")]
    [InlineData("crop x\ngroup g = [x] where nothing", "*Crop Crop")]
    [InlineData("let x = 1\ninclude nothing for x", "*Let Let")]
    [InlineData("let x = 1\nstate s in nothing { start x }", "*Let Let")]
    [InlineData("state x in 0..1 { otherwise -> 0 }\nplot p { x 1 }\nlet y = x + p.x", "*State State State State")]
    [InlineData("let x = 1\ncrop a { x 1 }\nrequire each x in x: total(x)", "*Let *Attribute Attribute Let Attribute")]
    [InlineData("crop x\nlet y = nothing(x of x) + total(1 of x) + { x: 1, x: x }", "*Crop Crop Crop Crop Crop Crop Crop")]
    [InlineData("crop a { x 1 }\nlet y = nothing.x < x < x", "*Attribute Attribute Attribute Attribute")]
    [InlineData("tree t { zone x: [\"T\"] }\ntree t { zone x: x }", "*Zone *Zone Zone")]
    [InlineData("crop x\nwait 1 between x", "*Crop Crop")]
    [InlineData("let y = x", "Unknown")]
    public void Each_place_of_a_name_has_its_meaning_whatever_the_errors(string model, string expected)
    {
        var names = NamesIn(model);

        var places = names.Occurrences.Where(name => name.Symbol.Name == "x").OrderBy(name => name.Location.Start);
        Assert.Equal(expected, string.Join(' ', places.Select(Show)));
    }

    [Fact]
    public void A_name_in_a_quoted_cell_has_its_own_place()
    {
        var names = NamesIn(
            "calendar { periods 2; seasons [wet, dry] }\ncrops from \"crops.csv\"\nplots from \"plots.csv\"",
            ("crops.csv", "crop,sow\nbroadbean,\"[wet, dry]\"\n\"bean\",wet"),
            ("plots.csv", "plot,history\nnorth,\"broadbean, bean\""));

        var inCells =
            from name in names.Occurrences
            where name.Location.Source.Path.EndsWith(".csv", StringComparison.Ordinal)
            select $"{name.Location.Line}:{name.Location.Column} {name.Location.Written} {Show(name)}";
        Assert.Equal(
            [
                "2:1 broadbean *Crop", "3:2 bean *Crop", "1:6 history *Attribute", "2:1 north *Plot",
                "2:13 wet Season", "2:18 dry Season", "3:8 wet Season", "2:8 broadbean Crop", "2:19 bean Crop",
            ],
            inCells);
    }

    [Theory]
    [InlineData("crop a\nforbid a when (", "farm.crop:2")]
    [InlineData("crop a\nforbid nothing", "")]
    [InlineData("import \"lost.crop\"", "farm.crop:1")]
    [InlineData("crop a\ntable t from \"lost.csv\"", "farm.crop:2")]
    [InlineData("plots from \"lost.geojson\"", "farm.crop:1")]
    [InlineData("crops from \"crops.csv\"", "crops.csv:2")]
    public void Only_what_cannot_be_read_is_a_gap(string model, string expected) =>
        Assert.Equal(expected, NamesIn(model, ("crops.csv", "crop,sow\nbean,march..")).Gap.ToString());

    private static string Show(Occurrence name) => (name.IsDeclaration ? "*" : "") + name.Symbol.Kind;

    private static NameIndex NamesIn(string model, params (string Name, string Text)[] tables) =>
        CropModel.NamesIn(Models.Name, Models.InMemory(model, tables).ReadFile);
}
