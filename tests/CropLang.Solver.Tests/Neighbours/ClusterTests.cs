using CropLang.Solver.Clusters;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Search;
using CropLang.Solver.Tests.Support;

namespace CropLang.Solver.Tests.Neighbours;

/// <summary>Each part of <c>auto</c> on its own, against a listing of all rotations.</summary>
public class ClusterTests
{
    [Fact]
    public void TheJointSearchIsExactAtAnyMultipliers() => RandomGarden.ForEach(60, 4, model =>
    {
        var job = Jobs.For(model);
        var (multipliers, random) = (Multipliers.Zero(job.Problem), new Random(job.Problem.Conflicts.RowCount));
        for (var row = 0; row < multipliers.Conflicts.Length; row++)
            multipliers.Conflicts[row] = Math.Max(0, (6 * random.NextDouble()) - 3);

        new JointSearch(job, multipliers).Run(job.Budget);
        Jobs.AssertProves(Listing.LeastCost(job.Problem), job.Board);
    });

    [Theory]
    [InlineData("")]
    [InlineData("require each period: standing(area) <= 6")]
    public void ValueCutsAreValidAndOftenBeatTheCliques(string rows)
    {
        var stronger = 0;
        RandomGarden.ForEach(30, 5, model =>
        {
            var job = Jobs.For(model);
            new VolumeAlgorithm(job).Run(job.Budget);
            var before = job.Board.Bound.Safe;
            using var values = new ValueBound(job);
            values.Run(job.Budget);

            Assert.True(job.Board.Bound.Safe <= Listing.LeastCost(job.Problem) + 1e-6);
            stronger += job.Board.Bound.Safe > before ? 1 : 0;
        }, more: rows);
        Assert.True(stronger >= (rows.Length == 0 ? 5 : 1), $"Only {stronger} bounds rose.");
    }

    [Fact]
    public void TheLagrangianTreeProvesTheOptimum() => RandomGarden.ForEach(40, 6, model =>
    {
        var job = Jobs.For(model);
        var root = new AugmentedLagrangian(job);
        var search = NeighbourSearch.On(job, new SearchTree(new OccupancyRule(job.Problem)), root, isComplete: true);
        search.Plant(root.SolveRoot(job.Budget, leastGain: 1e-4));
        search.Finish();

        Jobs.AssertProves(Listing.LeastCost(job.Problem), job.Board);
    });

    [Theory]
    [InlineData("")]
    [InlineData("require each period: 1 <= standing(area) <= 6\nprefer require total(1 of pea) = 3 weight 1.5")]
    public void TheAugmentedLagrangianReachesTheBoundOfTheMaster(string rows) => RandomGarden.ForEach(20, 5, model =>
    {
        var job = Jobs.For(model);
        using var generation = new ColumnGeneration(Jobs.For(model));
        var exact = generation.SolveRoot(job.Budget).Bound.Safe;
        var augmented = new AugmentedLagrangian(job);
        augmented.Run(job.Budget, steps: 1000);

        if (double.IsFinite(exact))
            Assert.InRange(augmented.Bound.Safe, exact - 0.01, exact + 1e-4);
    }, more: rows);

    [Fact]
    public void TheLayoutCheckRefutesOnlyLayoutsWithoutAPlan()
    {
        var refuted = 0;
        RandomGarden.ForEach(60, 5, model =>
        {
            var job = Jobs.For(model);
            new Colouring(job).Run(job.Budget);

            refuted += job.Board.IsInfeasible ? 1 : 0;
            Assert.True(!job.Board.IsInfeasible || double.IsPositiveInfinity(Listing.LeastCost(job.Problem)));
        }, more: "include [oat, rye]");
        Assert.InRange(refuted, 5, int.MaxValue);
    }

    [Theory]
    [InlineData("")]
    [InlineData("require each period in 3: standing(area of oat) >= 2")]
    [InlineData("prefer require each period: standing(area) <= 4 weight 1.5")]
    public void AutoProvesTheOptimum(string rows) => RandomGarden.ForEach(12, 5, model =>
    {
        var job = Jobs.For(model) with { Threads = 2 };
        Workers.Run(job);
        Jobs.AssertProves(Listing.LeastCost(job.Problem), job.Board);
    }, more: rows);
}
