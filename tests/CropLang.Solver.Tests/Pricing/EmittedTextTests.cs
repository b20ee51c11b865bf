using System.Text.RegularExpressions;
using CropLang.Compiler.Emit;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Tests.Pricing;

public partial class EmittedTextTests
{
    [Theory]
    [InlineData(nameof(Farms.Fallows), 8, KernelEmitter.DefaultBudget)]
    [InlineData(nameof(Farms.Cycle), 4, KernelEmitter.DefaultBudget)]
    [InlineData(nameof(Farms.Cycle), 2, 0)]
    public Task Kernel(string farm, int lanes, int budget) =>
        Verify(KernelOf(Farms.Named(farm), lanes, budget)).UseDirectory("Snapshots").UseFileName($"Kernel.{farm}.{lanes}");

    [Theory]
    [InlineData(nameof(Farms.Fallows))]
    [InlineData(nameof(Farms.Cycle))]
    public Task Graph(string farm) => Verify(GraphOf(Farms.Named(farm), "p1")).UseDirectory("Snapshots").UseFileName($"Graph.{farm}");

    [Fact]
    public void No_word_of_a_model_reaches_its_kernel()
    {
        var renamed = "model \"*/ class Evil {\"\n" + Farms.Cycle.Replace("pea", "`} Environment.Exit(1); //`");
        Assert.Equal(KernelOf(Models.Compile(Farms.Cycle)), KernelOf(Models.Compile(renamed)));
    }

    [Theory]
    [InlineData("a\"]; evil -> node; //", "a\\\"]; evil -> node; //")]
    [InlineData("back\\N\\", "back\\\\N\\\\")]
    [InlineData("R&amp;D <b>", "R&amp;amp;D <b>")]
    public void A_name_stays_inside_its_quotes_in_a_graph(string name, string quoted)
    {
        var graph = GraphOf(Models.Compile(Farms.Cycle.Replace("pea", $"`{name}`")), name);
        Assert.Contains($"[label=\"{quoted}\"", graph);
        Assert.Equal(QuotedText().Replace(GraphOf(Models.Compile(Farms.Cycle), "bed"), "_"), QuotedText().Replace(graph, "_"));
    }

    private static string KernelOf(CropModel model, int lanes = 4, int budget = KernelEmitter.DefaultBudget) => KernelEmitter.Emit(new KernelSet(model.Lowered.Graphs).Programs, lanes, budget);

    private static string GraphOf(CropModel model, string plotName)
    {
        using var text = new StringWriter();
        DotWriter.Write(text, model.Bound, model.Lowered.Classes[0], plotName);
        return text.ToString();
    }

    [GeneratedRegex("""["](\\.|[^"\\\n])*["]""")]
    private static partial Regex QuotedText();
}
