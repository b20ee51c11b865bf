using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Compiler.Tests.Lowering;

public class GraphTests
{
    // The counts are of words over the crops and fallow, worked out by combinatorics.
    [Theory]
    [InlineData("periods 4", "crop a; crop b", 81)]
    [InlineData("periods 10", "crop a { duration 2 }", 89)]
    [InlineData("periods 10; open", "crop a { duration 2 }", 144)]
    [InlineData("periods 10; cyclic", "crop a { duration 2 }", 123)]
    [InlineData("periods 10", "crop a; wait 1 between a", 144)]
    [InlineData("periods 10; cyclic", "crop a; wait 1 between a", 123)]
    [InlineData("periods 10", "crop a; forbid a when previous is a", 144)]
    [InlineData("periods 3; cyclic", "crop a; wait 3 between a", 1)]
    [InlineData("periods 4", "crop a; crop b; wait 9 from a to b", 48)]
    [InlineData("periods 4", "crop a; crop b; forbid crops when precrop is crop", 31)]
    [InlineData("periods 4", "crop a; crop b; include a; include b", 50)]
    [InlineData("periods 5", "crop a; include fallow for 3", 8)]
    [InlineData("periods 5; cyclic", "crop a; include fallow for 3", 11)]
    [InlineData("periods 6; seasons [wet, dry]", "crop a { sow wet }", 8)]
    [InlineData("periods 6", "crop a; state run in 0..2 { when crop is a -> run + 1; otherwise -> 0 }", 44)]
    [InlineData("periods 6", "crop a; state sown in 0..2 { when crop is a -> sown + 1 }", 22)]
    [InlineData("periods 4", "crop a; crop b; forbid fallow", 16)]
    public void The_paths_of_a_graph_are_the_rotations(string calendar, string rules, int rotations) =>
        Assert.Equal(rotations, Rotations(Lower($"calendar {{ {calendar} }}; {rules}; plot north").Classes.Single()));

    [Theory]
    [InlineData("[a]", 2)]
    [InlineData("[a, fallow]", 3)]
    [InlineData("[a, a, fallow, fallow]", 4)]
    public void History_counts_towards_a_wait(string history, int rotations) =>
        Assert.Equal(rotations, Rotations(Lower($"calendar {{ periods 3 }}; crop a; wait 2 between a; plot north {{ history {history} }}").Classes.Single()));

    // A layer has a node for each thing that is told apart, and one for a plot that is not yet used.
    [Theory]
    [InlineData("k", 2)]
    [InlineData("if previous is fallow then 2 else 1", 3)]
    [InlineData("min(precrop.k, 2)", 3)]
    [InlineData("previous.k", 5)]
    public void A_graph_remembers_only_what_the_model_reads(string term, int width)
    {
        var graph = Lower($"calendar {{ periods 10 }}; crop a {{ k 1 }}; crop b {{ k 2 }}; crop c {{ k 3 }}; fallow {{ k 4 }}; plot north; maximize total({term})").Graphs.Single();
        Assert.Equal(width, graph.LayerOf.CountBy(layer => layer).Max(layer => layer.Value));
    }

    [Fact]
    public Task The_graph_of_a_small_model()
    {
        var model = Models.Compile("""
            calendar { periods 4; seasons [wet, dry] }
            state age in 0..2 { when crop is fallow -> 0; otherwise -> age + 1 }
            crop rice { sow wet }; crop bean { sow dry }; plot north
            """);
        using var dot = new StringWriter();
        DotWriter.Write(dot, model.Bound, model.Lowered.Classes.Single(), "north");
        return Verify(dot.ToString());
    }

    private static LoweredModel Lower(string text) => Models.Compile(Models.Name, Models.InMemory(text) with { Placement = PlacementPolicy.Graph }).Lowered;

    // A cycle may be a path of several entries, and is counted once.
    private static int Rotations(PlotClass plots)
    {
        var graph = plots.Graph;
        IEnumerable<IEnumerable<Move>> Paths(int node, int periodsLeft, Entry entry) => periodsLeft <= 0
            ? node == entry.Sink && (periodsLeft == 0 || !graph.IsCyclic) ? [[]] : []
            : from arc in graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]]
              where double.IsFinite(plots.Costs[arc.Move])
              from rest in Paths(arc.Head, periodsLeft - graph.Moves[arc.Move].Duration, entry)
              select rest.Prepend(graph.Moves[arc.Move]);
        return plots.Start.IdleRotations.Length + plots.Start.Entries.SelectMany(entry => Paths(entry.Source, graph.Periods, entry))
            .DistinctBy(path => string.Join(' ', path.Select(move => (move.Start, move.Crop)).Order())).Count();
    }
}
