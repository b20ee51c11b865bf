using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Tests.Lowering;

/// <summary>What lowering leaves outside the graphs: classes, rows and conflicts.</summary>
public class MasterTests
{
    private const string Crops = "calendar { periods 4; seasons [wet, dry] }; crop rice { family \"grass\"; yield 3 }; crop oat { family \"grass\"; yield 2 }; crop bean { yield 1 }\n";

    [Theory]
    [InlineData("plots p { count 3 }", "p1 p2 p3", 1)]
    [InlineData("plots p { count 3; area [1, 2, 1] }", "p1 p3|p2", 1)]
    [InlineData("plots p { count 3; label [1, 2, 3] }", "p1 p2 p3", 1)]
    [InlineData("plots p { count 3; worth [1, 2, 2] }; maximize total(worth)", "p1|p2 p3", 1)]
    [InlineData("plots p { count 3; soil [\"clay\", \"sand\", \"loam\"] }; forbid rice when soil is \"clay\"", "p1|p2 p3", 2)]
    [InlineData("plots p { count 3; history [[rice], [oat], [bean]] }; wait 1 between same family", "p1 p2|p3", 1)]
    [InlineData("plots p { count 4 }; adjacent p1: p2; separate same crop", "p1|p2|p3 p4", 1)]
    [InlineData("plots p { grid 1 by 3 }", "p1 p2 p3", 1)]
    [InlineData("plots p { count 3 }; require each plot in [p2]: total(1) >= 1", "p1 p3|p2", 1)]
    public void Plots_that_no_rule_tells_apart_are_one_class(string farm, string classes, int graphs)
    {
        var lowered = Models.Compile(Crops + farm).Lowered;
        Assert.Equal(classes, string.Join('|', lowered.Classes.Select(plots => string.Join(' ', plots.Plots.Select(plot => plot.Name)))));
        Assert.Equal(graphs, lowered.Graphs.Count);
    }

    [Theory]
    [InlineData("demand rice in wet: 4", "rice, period 1|rice, period 3")]
    [InlineData("demand rice: 0", "")]
    [InlineData("require each year, family: 1 <= standing(area) <= 3", "family grass, year 1|family grass, year 2")]
    [InlineData("require each plot, crop in [bean, fallow]: total(1) <= 1", "p1, fallow|p1, bean|p2, fallow|p2, bean")]
    public void A_requirement_has_a_row_for_each_slice(string rule, string labels) =>
        Assert.Equal(labels, string.Join('|', Models.Compile($"{Crops}plots p {{ count 2 }}; {rule}").Lowered.Rows.Select(row => row.Label)));

    [Theory]
    [InlineData("total(period)", "", "1, 2, 3, 0")]
    [InlineData("total(period)", "; open", "1, 2, 3, 4")]
    [InlineData("harvested(period)", "; open", "2, 3, 4, 0")]
    [InlineData("standing(period)", "; open", "3, 5, 7, 4")]
    [InlineData("harvested(period)", "; cyclic", "2, 3, 4, 1")]
    [InlineData("2 * standing(period) / 4", "; cyclic", "1.5, 2.5, 3.5, 2.5")]
    public void An_aggregate_counts_a_planting_in_its_own_periods(string aggregate, string horizon, string byStart)
    {
        var plots = Models.Compile($"calendar {{ periods 4{horizon} }}; crop rice {{ duration 2 }}; plot north; minimize {aggregate}").Lowered.Classes.Single();
        var costs = new double[4];
        foreach (var (index, move) in plots.Graph.Moves.Index().Where(pair => !pair.Item.IsFallow))
            costs[move.Start - 1] = plots.Costs[index];
        Assert.Equal(byStart, string.Join(", ", costs.Select(Numbers.Plain)));
    }

    [Fact]
    public void Neighbours_conflict_by_cliques()
    {
        var lowered = Models.Compile(Crops + "plots p { count 4 }; adjacent p1: [p2, p3]; adjacent p3: [p2, p4]; separate same family").Lowered;
        Assert.Equal(["0 1 2", "2 3"], lowered.Conflicts.Select(conflict => string.Join(' ', conflict.Occupants.Select(occupant => occupant.Class).Order())).Order());
    }

    [Fact]
    public void Short_waits_and_includes_stay_in_the_graph()
    {
        var lowered = Models.Compile(Crops + "plot north; wait 1 between same family; include bean").Lowered;
        Assert.Equal((2, 0, 0, 0), (lowered.Placement.InGraph.Count, lowered.Placement.InMaster.Count, lowered.Rows.Count, lowered.Conflicts.Count));
    }

    [Fact]
    public void In_the_master_a_wait_is_a_conflict_and_an_include_is_a_row()
    {
        var options = Models.InMemory(Crops + "plots p { count 2 }; wait 1 between same family; include bean") with { Placement = PlacementPolicy.Master };
        var lowered = Models.Compile(Models.Name, options).Lowered;
        Assert.Equal([typeof(IncludeRule), typeof(IncludeRule)], lowered.Rows.Select(row => row.Rule!.GetType()));
        Assert.Equal([typeof(WaitRule), typeof(WaitRule)], lowered.Conflicts.Select(conflict => conflict.Rule.GetType()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("; cyclic")]
    public void A_wait_of_three_years_in_weeks_for_ten_families_leaves_the_graph_small(string horizon)
    {
        var crops = Enumerable.Range(0, 20).Select(i => $"crop c{i} {{ family \"f{i % 10}\"; duration {8 + i} weeks }}\n");
        var lowered = Models.Compile(
            $"calendar {{ periods 260; step 1 week{horizon} }}\n{string.Concat(crops)}plots p {{ count 4 }}; wait 3 years between same family; maximize total(duration)").Lowered;
        Assert.IsType<WaitRule>(Assert.Single(lowered.Placement.InMaster));
        Assert.Equal(4 * 10, lowered.Conflicts.Count);
        Assert.InRange(lowered.Graphs.Single().NodeCount, 260, 3 * 261);
    }
}
