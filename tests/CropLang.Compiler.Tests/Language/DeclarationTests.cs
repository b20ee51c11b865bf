using System.Text;

namespace CropLang.Compiler.Tests.Language;

public class DeclarationTests
{
    [Fact]
    public void Imports_are_read_once_and_relative_to_the_file_that_names_them()
    {
        var files = new Dictionary<string, string>
        {
            ["a/farm.crop"] = "model \"Mine\"; import \"../lib/one.crop\"; import \"../lib/deep/two.crop\"; plot north",
            ["lib/one.crop"] = "model \"Theirs\"; import \"deep/two.crop\"; calendar { periods n }",
            ["lib/deep/two.crop"] = "crops from \"crops.csv\"; let n = 3",
            ["lib/deep/crops.csv"] = "name,duration\nrice,n - 1",
        };
        var model = Models.Compile("a/farm.crop", new CompileOptions { ReadFile = path => Encoding.UTF8.GetBytes(files[Path.GetRelativePath(".", path).Replace('\\', '/')]) });
        Assert.Equal(("Mine", 3), (model.Title, model.Periods));
        Assert.Equal([("fallow", 1), ("rice", 2)], model.Bound.Crops.Select(crop => (crop.Name, crop.Duration)));
    }

    [Fact]
    public void The_order_of_statements_does_not_matter()
    {
        string[] lines = ["calendar { periods n }", "let n = 2 * m", "param m = 2", "crop rice { yield n }", "group all = crops", "plots p { count m }", "demand all: 1", "minimize land"];
        Assert.Equal(Fingerprint.Of(Models.Compile(string.Join('\n', lines))), Fingerprint.Of(Models.Compile(string.Join(';', lines.Reverse()))));
    }

    [Theory]
    [InlineData("size", "5", 5)]
    [InlineData("size", "300%", 3)]
    [InlineData("kind", "long", 20)]
    public void A_param_takes_a_number_or_text_from_outside(string name, string value, int periods)
    {
        var options = Models.InMemory("param size = 2; param kind = \"short\"; calendar { periods if kind is \"long\" then 10 * size else size }; crop rice; plot north");
        Assert.Equal(periods, Models.Compile(Models.Name, options with { Parameters = new Dictionary<string, string> { [name] = value } }).Periods);
    }

    [Fact]
    public void Keywords_and_any_letters_are_names()
    {
        var model = Models.Compile("calendar { periods 2 }; let wait = 2; crop tree { count wait }; crop mai\u0308s; crop 米; crop `if`; plot from; forbid ma\u00efs");
        Assert.Equal(["fallow", "tree", "ma\u00efs", "米", "if"], model.Bound.Crops.Select(crop => crop.Name));
    }

    [Fact]
    public void A_grid_runs_row_by_row_and_neighbours_share_a_side()
    {
        var model = Models.Compile("calendar { periods 1 }; crop rice; plots p { grid 2 by 3; area 10 * row + column }; plot far; adjacent far: [p1]").Bound;
        Assert.Equal([11, 12, 13, 21, 22, 23, 1], model.Facts.Select(plot => plot.Area));
        Assert.Equal(
            ["p2 p4 far", "p1 p3 p5", "p2 p6", "p1 p5", "p2 p4 p6", "p3 p5", "p1"],
            model.Facts.Select(plot => string.Join(' ', plot.Neighbours.Select(neighbour => neighbour.Name))));
    }

    [Fact]
    public void A_list_gives_one_value_a_plot_and_for_history_a_list_of_lists_does()
    {
        var model = Models.Compile("""
            calendar { periods 1 }; crop rice; crop bean
            state wet in 2..5 {}
            state weeds in 0..9 { start area }
            plots p { count 2; area [3, 4]; history [rice, bean] }
            plots q { count 2; wet [4, 5]; history [[rice], [bean, fallow]] }
            """).Bound;
        Assert.Equal(["rice bean", "rice bean", "rice", "bean fallow"], model.Facts.Select(plot => string.Join(' ', plot.History.Select(crop => crop.Name))));
        Assert.Equal([[2, 3], [2, 4], [4, 1], [5, 1]], model.Facts.Select(plot => plot.StartStates.ToArray()));
    }
}
