using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Neighbourhoods;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;
using CropLang.Solver.Tests.Support;
using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.WholeFarms;

public class NeighbourhoodTests
{
    [Fact]
    public void WhatIsHeldStaysAndAllElseIsOpen() => RandomSupply.ForEach(8, (_, problem) =>
    {
        if (Listing.Solutions(problem) is not [_, ..] plans)
            return;
        var held = new Holding(problem, plans[plans.Count / 2]);
        var (part, _) = held.Around((plot, move) => plot > 0 && move.Start > 1);
        string HeldOf(Solution plan) => string.Join(' ', plan.Columns.SelectMany(column =>
            held.PlantingsOf(column).Where(move => column.Class == 0 || move.Start == 1).Select(move => (column.Class, move.Crop, move.Start))));

        Assert.NotNull(Evaluator.Check(part, held.InCopies()));
        Assert.Equal(plans.Count(plan => HeldOf(plan) == HeldOf(held.Plan)), Listing.Solutions(part).Count);
    });

    [Theory]
    [InlineData("neighbourhoods")]
    [InlineData("core")]
    [InlineData("pool")]
    public void FromTheWorstPlanItReachesTheBest(string worker) => RandomSupply.ForEach(5, (model, problem) =>
    {
        var job = Jobs.For(model);
        if (Listing.Solutions(job.Problem) is not [_, ..] plans)
            return;
        new AugmentedLagrangian(job).SolveRoot(job.Budget, leastGain: 1);
        var least = plans.Min(plan => plan.Cost);
        void Search(Job part)
        {
            part.Board.Root = job.Board.Root;
            part.Board.Pool.Add(plans.SelectMany(plan => plan.Columns).Distinct());
            part.Offer(plans.MaxBy(plan => plan.Cost)!);
            Portfolio.Workers.All.Single(known => known.Name == worker).Run(part);
        }

        var board = job.Solve(problem, job.Budget.Within(5), Search, part =>
        {
            if (part.BestCost <= least + 1e-6)
                part.Close();
        });
        Assert.Equal(least, board.BestCost, 1e-6);
    });

    [Fact]
    public void ATreeMovesWithTheCropsThatItCovers()
    {
        var job = Jobs.For(Models.Compile("""
            calendar { periods 1 }
            plots bed { grid 1 by 4 }
            tree apple { zone shade: [".Tx"] }
            crop leek { }
            require trees(1) >= 1
            maximize total(if shade then 1 else 5)
            """));
        Portfolio.Workers.CropsOf(job).Solve(job, [0], job.Budget);
        Assert.Equal(-11, job.Board.BestCost);

        new LargeNeighbourhoods(job).Run(Budget.Of(0.3));
        Assert.Equal(-15, job.Board.BestCost);
    }

    [Fact]
    public void ADiveEndsNearTheRootWithARotationOnEveryPlot()
    {
        var job = Jobs.For(ReferenceTests.Case("whole-farms/estate-20.crop"));
        var root = new AugmentedLagrangian(job).SolveRoot(job.Budget, leastGain: 1e-3);
        var columns = new Dive(job, job.Board.Root!, new Random(0)).Run([], steps: 6, job.Budget);

        var withoutRows = new Problem(Subproblem.Bare(job.Problem.Model));
        Assert.NotNull(Evaluator.Check(withoutRows, new Proposal(columns)));
        Assert.InRange(columns.Sum(job.Problem.CostOf) / root.Cost, 0.95, 1.05);
    }
}
