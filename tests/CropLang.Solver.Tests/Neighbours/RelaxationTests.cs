using CropLang.Solver.Papers;
using CropLang.Solver.Tests.Support;
using CsCheck;

namespace CropLang.Solver.Tests.Neighbours;

/// <summary>Mauri's six methods.</summary>
public class RelaxationTests
{
    [Theory]
    [InlineData("lr")]
    [InlineData("lc")]
    [InlineData("ld")]
    [InlineData("cgsa")]
    [InlineData("cglc")]
    [InlineData("cgld")]
    public void GivesAPlanAndAValidBoundWithEveryKindOfRows(string method)
    {
        var (drawn, raised) = (0, 0);
        RandomGarden.ForEach(10, 5, model =>
        {
            var job = Jobs.For(model) with { Options = new SolveOptions { AdjacencyRows = (AdjacencyRows)(drawn++ % 5), ClusterSize = 2 } };
            job = job with { Budget = job.Budget.Within(0.4) };
            var truth = Listing.LeastCost(job.Problem);
            MethodTable.For(method, hasTrees: false)(job);

            Assert.Equal(double.IsFinite(truth), job.Board.Best is not null);
            Assert.True(job.Board.Bound.Safe <= truth + 1e-6);
            var apart = Enumerable.Range(0, job.Problem.Classes.Length).Sum(c => Listing.Columns(job.Problem, c).Select(job.Problem.CostOf).DefaultIfEmpty().Min());
            raised += double.IsFinite(truth) && job.Board.Bound.Safe > apart + 1e-6 ? 1 : 0;
        });
        Assert.InRange(raised, 3, int.MaxValue);
    }

    [Theory]
    [InlineData("lc")]
    [InlineData("ld")]
    [InlineData("cglc")]
    [InlineData("cgld")]
    public void OneClusterOfAllPlotsIsExact(string method) => RandomGarden.ForEach(6, 4, model =>
    {
        var job = Jobs.For(model) with { Options = new SolveOptions { ClusterSize = 4 } };
        MethodTable.For(method, hasTrees: false)(job);
        Jobs.AssertProves(Listing.LeastCost(job.Problem), job.Board);
    });

    // Guignard and Kim: a decomposition is never weaker than the relaxation of the same rows.
    [Fact]
    public void CopiesOfPlantingsBoundAtLeastAsWellAsPricesOnTheirPeriods()
    {
        var (drawn, tighter) = (0, 0);
        RandomGarden.ForEach(12, 5, model =>
        {
            var options = new SolveOptions { AdjacencyRows = (AdjacencyRows)(drawn % 5) };
            var job = Jobs.For(model) with { Options = options };
            var random = new Random(drawn);
            drawn++;
            var clusters = Partition.Of(job.Problem.Conflicts.Neighbours, 2, random);
            var priced = new ClusterRelaxation(Jobs.For(model) with { Options = options }, clusters, usesCopies: false);
            var copied = new ClusterRelaxation(job, clusters, usesCopies: true);
            double[] duals = [.. Enumerable.Range(0, priced.Rows.Count).Select(_ => -random.NextDouble())];

            var without = priced.Evaluate(duals, job.Budget).Bound.Safe;
            var with = copied.Evaluate(copied.Rows.Lift(duals), job.Budget).Bound.Safe;
            Assert.InRange(with, without - 1e-4, Listing.LeastCost(job.Problem));
            tighter += with > without + 0.01 ? 1 : 0;
        });
        Assert.InRange(tighter, 4, int.MaxValue);
    }

    [Fact]
    public void SaysWhyItCannotTakeAnyNumberOfPlots()
    {
        var model = Models.Compile("calendar { periods 2 }\ncrop oat { yield 1 }\nplots p { count any }\ndemand oat: 2\nminimize land");
        Assert.Contains("count any", Assert.Throws<UnfitMethodException>(() => CropSolver.Solve(model, new SolveOptions { Method = "lc" })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APartitionHasEachVertexOnceInClustersOrderedByTheirOutsideEdges() =>
        Gen.Select(Gen.Select(Gen.Int[0, 11], Gen.Int[0, 11]).Array[0, 25], Gen.Int[1, 5]).Sample((edges, size) =>
        {
            var neighbours = Graph(12, edges);
            var clusters = Partition.Of(neighbours, size, new Random(0));

            Assert.Equal(Enumerable.Range(0, 12), clusters.SelectMany(cluster => cluster).Order());
            Assert.All(clusters, cluster => Assert.InRange(cluster.Length, 1, size));
            Assert.Equal(clusters.Select(cluster => Outside(neighbours, cluster)).OrderDescending(), clusters.Select(cluster => Outside(neighbours, cluster)));
        }, iter: 50, threads: 1);

    // Four squares keep 16 of the 24 edges, and no four cells of a grid have more than four.
    [Fact]
    public void APartitionOfAGridIntoFoursFindsItsSquares()
    {
        var neighbours = Graph(16, [.. Enumerable.Range(0, 16).Where(v => v % 4 < 3).Select(v => (v, v + 1)), .. Enumerable.Range(0, 12).Select(v => (v, v + 4))]);
        Assert.Equal(2 * 8, Partition.Of(neighbours, 4, new Random(0)).Sum(cluster => Outside(neighbours, cluster)));
    }

    private static int[][] Graph(int vertices, (int A, int B)[] edges) =>
        [.. Enumerable.Range(0, vertices).Select(v => edges.Where(edge => edge.A == v != (edge.B == v)).Select(edge => edge.A + edge.B - v).Distinct().ToArray())];

    private static int Outside(int[][] neighbours, int[] cluster) => cluster.Sum(v => neighbours[v].Except(cluster).Count());
}
