using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Tests.Language;

public class ExpressionTests
{
    private const string Farm = """
        calendar { periods 24; step 1 month; starts october; seasons [wet, dry, hot] }
        let sizes = [10, 20, [30, 40]]
        let price = { rice: 1, "Winter wheat": 2, 3: 4, dry: { bean: 5 } }
        state age in 0..9 { otherwise -> 0 }
        crop rice { family "grass"; yield 2 * area + age; duration 100 days; pause "3 years" }
        crop bean { family "legume" }
        crop `Winter wheat` { yield 7 }
        group grasses = crops where family is "grass"
        plot north { area 3; soil "clay" }
        plot south
        """;

    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", "6.5")]
    [InlineData("10 - 3 - 2", "5")]
    [InlineData("2 ^ 3 ^ 2", "512")]
    [InlineData("-2 ^ 2", "-4")]
    [InlineData("2 ^ -1", "0.5")]
    [InlineData("50% * 1e2 + .5", "50.5")]
    [InlineData("min(3, [2, 5]) + max(1, 4) + abs(-1)", "7")]
    [InlineData("floor(-1.5) * ceil(1.2)", "-4")]
    [InlineData("round(2.5) - round(-2.5)", "6")]
    [InlineData("ceil(0.1 * 30)", "3")]
    [InlineData("sizes[1] + sizes[3, 2] + sizes[3][1]", "80")]
    [InlineData("price[rice] + price[`Winter wheat`] + price[1 + 2] + price[dry, \"bean\"]", "12")]
    [InlineData("\"say \\\"hi\\\"\"", "say \"hi\"")]
    [InlineData("if 1 > 2 then 1 / 0 else if true then 5 else sizes[9]", "5")]
    [InlineData("march + 1", "4")]
    public void Arithmetic_and_collections(string expression, string expected) => Assert.Equal(expected, Evaluate(expression).Name);

    [Theory]
    [InlineData("0.1 + 0.2 is 0.3", true)]
    [InlineData("true or false and false", true)]
    [InlineData("not 1 > 2 and false", false)]
    [InlineData("false and 1 / 0 > 0", false)]
    [InlineData("true or 1 / 0 > 0", true)]
    [InlineData("3 in 1..1 + 2", true)]
    [InlineData("4 not in [1..3, 5]", true)]
    [InlineData("rice is \"rice\"", true)]
    [InlineData("\"Rice\" is \"rice\"", false)]
    [InlineData("rice in grasses and bean not in grasses and fallow not in crops", true)]
    [InlineData("rice in price", true)]
    [InlineData("january in november..february", true)]
    [InlineData("march in november..february", false)]
    [InlineData("previous.family is \"grass\"", false)]
    [InlineData("previous.family is not \"grass\"", true)]
    [InlineData("previous.family is fallow.family", false)]
    [InlineData("south.soil in [\"clay\", \"sand\"]", false)]
    [InlineData("period in february and period in dry and period in 4..5", true)]
    public void Conditions(string expression, bool expected) => Assert.Equal(Value.Of(expected), Evaluate(expression));

    [Theory]
    [InlineData("crop", "rice")]
    [InlineData("duration", "4")]
    [InlineData("yield", "8")]
    [InlineData("`Winter wheat`.yield", "7")]
    [InlineData("previous", "fallow")]
    [InlineData("precrop.family", "legume")]
    [InlineData("soil", "clay")]
    [InlineData("area / farm_area", "0.75")]
    [InlineData("season", "dry")]
    [InlineData("month", "february")]
    [InlineData("year", "1")]
    public void Names_of_the_planting_at_hand(string expression, string expected) => Assert.Equal(expected, Evaluate(expression).Name);

    [Theory]
    [InlineData("31 days", 2)]
    [InlineData("15 days + 15 days", 1)]
    [InlineData("3 * 10 days", 1)]
    [InlineData("1 year / 4 - 1", 2)]
    [InlineData("5 weeks", 2)]
    [InlineData("(1 + 1) periods", 2)]
    [InlineData("pause", 36)]
    public void Durations_round_up_once(string expression, int periods) => Assert.Equal(periods, Evaluate(expression).AsNumber(Models.Compile(Farm).Bound, default));

    [Theory]
    [InlineData("bean.yield + 1", "CROP0302")]
    [InlineData("bean.yield > 1", "CROP0302")]
    [InlineData("if bean.yield then 1 else 2", "CROP0302")]
    [InlineData("price[bean]", "CROP0303")]
    [InlineData("sizes[0]", "CROP0304")]
    [InlineData("sizes[1.5]", "CROP0304")]
    [InlineData("(0 - 1) ^ 0.5", "CROP0305")]
    [InlineData("soil * 2", "CROP0301")]
    [InlineData("not 1", "CROP0301")]
    [InlineData("crop is grasses", "CROP0308")]
    public void What_has_no_value(string expression, string code) => Assert.Equal(code, Assert.Throws<ModelException>(() => Evaluate(expression)).Diagnostic.Code);

    // For rice on the north plot in period 5, after bean and then a fallow, at an age of 2.
    private static Value Evaluate(string expression)
    {
        var model = Models.Compile($"{Farm}\nfallow {{ probe {expression} }}").Bound;
        var place = new Place(model) { Crop = model.FindCrop("rice"), Plot = model.Plots[0], Period = 5, Previous = model.Fallow, Precrop = model.FindCrop("bean"), States = [2] };
        return model.Fallow.Attributes["probe"].Value.Evaluate(place);
    }
}
