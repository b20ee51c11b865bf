using System.Globalization;
using System.Runtime.Intrinsics;
using CropLang.Compiler.Emit;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Tests.Pricing;

/// <summary>CI runs these again with each of the processor's vector extensions switched off in turn.</summary>
[Trait("Category", "VectorWidth")]
public class KernelAgreementTests
{
    private const int Full = KernelEmitter.DefaultBudget;

    private static int WidestVector => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    [Fact]
    public void The_lanes_fit_the_vectors_that_this_run_allows()
    {
        var allowed = int.Parse(Environment.GetEnvironmentVariable("CROP_TEST_VECTOR_BITS") ?? "512", CultureInfo.InvariantCulture);
        Assert.InRange(WidestVector, 0, allowed);
        Assert.Equal(Math.Max(2, WidestVector / 64), TableKernel.NativeLanes);
    }

    // A small budget leaves some steps, or all, to the generated kernel's own loop.
    [Theory]
    [InlineData("adjacency/checkerboard-12-6", Full)]
    [InlineData("adjacency/checkerboard-36-6", 600)]
    [InlineData("least-land/unequal-4-12-30", Full)]
    [InlineData("least-land/equal-20-1ha", 0)]
    [InlineData("arable/farm-8", 1500)]
    [InlineData("mixed/farm-01", Full)]
    [InlineData("mixed/farm-02", Full)]
    [InlineData("mixed/farm-03", Full)]
    [InlineData("mixed/farm-04", Full)]
    public void Both_kernels_find_the_cheapest_rotations_at_this_machines_width(string name, int budget) => Compare(name, TableKernel.NativeLanes, budget);

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Both_kernels_find_the_cheapest_rotations_at_any_width(int lanes)
    {
        Compare(nameof(Farms.Fallows), lanes, Full);
        Compare(nameof(Farms.Cycle), lanes, Full);
    }

    // So many cuts that they are bounded first: the ends of the required fallow, and on the long cycle the nodes across one period.
    [Theory]
    [InlineData(30)]
    [InlineData(120)]
    public void Bounding_the_cuts_of_a_cycle_loses_no_rotation(int periods) => Compare(Models.Compile($$"""
        calendar { periods {{periods}}; cyclic }
        crop pea { family "legume"; duration 3 }
        crop leek { family "allium"; duration 14 }
        crop kale { family "brassica"; duration 9 }
        plots bed { count 3; area [1, 2, 3] }
        wait 2 between same family
        include pea
        include fallow for 2
        maximize total(area)
        """), lanes: 2, Full, leastCuts: 24);

    private static void Compare(string name, int lanes, int budget) => Compare(Farms.Named(name), lanes, budget, leastCuts: 0);

    private static void Compare(CropModel model, int lanes, int budget, int leastCuts)
    {
        var problem = new Problem(model.Lowered);
        Assert.InRange(problem.Classes[0].Start.Entries.Length, leastCuts, int.MaxValue);
        var (table, generated) = (new KernelSet(problem.Model.Graphs, lanes), new KernelSet(problem.Model.Graphs, lanes));
        generated.Generate(new KernelCache(null), isPatient: false, CancellationToken.None, budget);
        Assert.Equal("generated", generated.Name);

        // The same pricers throughout: labels left from one round must not leak into the next.
        Pricer[] pricers = [new(problem, table), new(problem, generated)];
        var random = new Random(1);
        foreach (var barred in new[] { 0, 0.05, 0.6, 0, 1, 0.2 })
        {
            // Eighths add up exactly in any order, and tie often.
            double[][] prices = [.. problem.Classes.Select(plots => plots.Costs.Select(_ => random.NextDouble() < barred ? double.PositiveInfinity : random.Next(-80, 40) / 8.0).ToArray())];
            double[] expected = [.. problem.Classes.Select((plots, c) => Cheapest(plots, prices[c]))];
            foreach (var pricer in pricers)
            {
                Assert.Equal(expected, pricer.PriceAll((c, target) => prices[c].CopyTo(target)).Select(priced => priced.Value));
                Assert.Equal(expected[^1], pricer.Price(prices.Length - 1, (c, target) => prices[c].CopyTo(target)).Value);
            }
        }
    }

    private static double Cheapest(PlotClass plots, double[] prices) =>
        plots.Start.Entries.Select(entry => Distance(plots.Graph, entry, prices) + prices[plots.Use])
            .Concat(plots.Start.IdleRotations.Select(moves => moves.Sum(move => prices[move]))).Append(double.PositiveInfinity).Min();

    // The textbook recursion, arc by arc, with a second lap in a cycle.
    private static double Distance(CropSequenceGraph graph, Entry entry, double[] prices)
    {
        var (laps, nodes) = (graph.IsCyclic ? 2 : 1, graph.NodeCount);
        var distances = new double[(laps + 1) * nodes];
        Array.Fill(distances, double.PositiveInfinity);
        distances[entry.Source] = 0;
        for (var lap = 0; lap < laps; lap++)
        {
            foreach (var arc in graph.Arcs)
            {
                var head = ((graph.Wraps(arc) ? lap + 1 : lap) * nodes) + arc.Head;
                distances[head] = Math.Min(distances[head], distances[(lap * nodes) + arc.Tail] + prices[arc.Move]);
            }
        }

        return distances[((laps - 1) * nodes) + entry.Sink];
    }
}
