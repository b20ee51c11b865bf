using System.Text.Json.Nodes;

namespace CropLang.Plans.Tests;

public class PlanJsonTests
{
    [Fact]
    public void A_result_is_written_with_the_documented_fields_and_reads_back()
    {
        var plan = new Plan([
            new PlotPlan("Pré \"1\"", [new Planting("beet", 7, 2)]) { States = new Dictionary<string, int> { ["rest"] = 2 } },
            new PlotPlan("cell2", []) { Tree = "apple" },
        ]);

        var json = PlanJson.Write(new SolveResult(SolveStatus.Feasible, plan, 80, 100, "auto", "generated", TimeSpan.FromSeconds(1.2)));

        var expected = JsonNode.Parse("""
            { "format": 1, "status": "feasible", "objective": 80, "bound": 100, "gap": 0.25, "method": "auto", "pricing": "generated", "seconds": 1.2,
              "plots": [ { "name": "Pré \"1\"", "states": { "rest": 2 }, "plantings": [ { "crop": "beet", "start": 7, "duration": 2 } ] },
                         { "name": "cell2", "tree": "apple", "plantings": [] } ] }
            """);
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(json)), json);
        Assert.Equal(plan.Short(), PlanJson.Parse(json).Short());
    }

    [Fact]
    public void Only_the_plots_are_needed() =>
        Assert.Equal("a: beet@7", PlanJson.Parse("""{ /* by hand */ "plots": [ { "plantings": [ { "start": 7.0, "crop": "beet" }, ], "name": "a" } ] }""").Short());

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("{\n  \"plots\": [ }", 2, 14)]
    [InlineData("{ \"format\": 2, \"plots\": [] }", 1, 13)]
    [InlineData("{ \"plots\": [\n  { \"name\": \"é\" } ] }", 2, 3)]
    [InlineData("{ \"plots\": [ { \"name\": \"é\", \"plantings\": [\n  { \"crop\": \"é\", \"start\": 1.5 } ] } ] }", 2, 27)]
    public void A_fault_is_located(string json, int line, int column)
    {
        var fault = Assert.Throws<ModelException>(() => PlanJson.Parse(json)).Diagnostic;

        Assert.Equal(("CROP0105", line, column), (fault.Code, fault.Line, fault.Column));
    }
}
