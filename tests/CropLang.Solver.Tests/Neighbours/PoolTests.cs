using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Tests.Support;

namespace CropLang.Solver.Tests.Neighbours;

public class PoolTests
{
    [Fact]
    public void TwoEntriesClashExactlyIfTheyShareAConflictRow() => RandomGarden.ForEach(10, 3, model =>
    {
        var problem = new Problem(model.Lowered);
        var adjacency = new NeighbourGraph(problem);
        var pool = new RotationPool(problem, adjacency);
        foreach (var column in adjacency.Plots.SelectMany(c => Listing.Columns(problem, c).Take(30)))
            Assert.NotNull(pool.Rotations[column.Class][pool.Add(column)]);

        var entries = Enumerable.Range(0, pool.Count).ToList();
        List<int> Rows(int c, int entry) => problem.Conflicts.RowsOf(new Column(c, pool.Rotations[c][entry]!));
        var pairs = from c in adjacency.Plots
                    from other in adjacency.Neighbours[c]
                    from own in entries
                    from theirs in entries
                    where pool.Rotations[c][own] is not null && pool.Rotations[other][theirs] is not null
                    select (c, other, own, theirs);
        foreach (var (c, other, own, theirs) in pairs)
            Assert.Equal(Rows(c, own).Intersect(Rows(other, theirs)).Any(), pool.Clashes[adjacency.RelationOf(c, other)][(own * RotationPool.Capacity) + theirs]);
    });

    [Theory]
    [InlineData("require each period: standing(area) <= 6")]
    [InlineData("prefer require each period: standing(area) <= 4 weight 1.5")]
    public void ARegionBesideTheRestOfAnOptimalPlanCompletesIt(string rows) => RandomGarden.ForEach(15, 4, model =>
    {
        var problem = new Problem(model.Lowered);
        if (Listing.Best(problem) is not { } best)
            return;
        List<int> region = [2, 1];
        var held = best.Columns.Where(column => !region.Contains(column.Class)).ToList();
        var part = Listing.Best(Subproblem.Beside(problem, region, held))!;
        Assert.Equal(best.Cost, Evaluator.Check(problem, new Proposal([.. held, .. part.Columns.Select(column => column with { Class = region[column.Class] })]))?.Cost);
    }, more: rows);

    [Fact]
    public void OneRotationAndItsShiftFillAWholeGrid()
    {
        var problem = new Problem(Models.Compile("""
            calendar { periods 4; cyclic }
            crop oat { duration 2 }
            plots p { grid 4 by 4 }
            separate same crop
            maximize total(1)
            """).Lowered);
        var (adjacency, random) = (new NeighbourGraph(problem), new Random(1));
        var pool = new RotationPool(problem, adjacency);
        var half = Listing.Columns(problem, 0).First(column => problem.CostOf(column) == -1);
        pool.Add(half);
        pool.AddShifts(half, most: 3, random);
        Assert.Equal(4, pool.Count);

        var fallow = adjacency.Plots.Select(c => new Column(c, problem.IdleRotations[c][0]));
        var dealt = new ForestSearch(problem, adjacency, pool, random).Run(fallow, steps: 500, Budget.Of(600)).Last();
        Assert.Equal(-16, Evaluator.Check(problem, new Proposal(dealt))?.Cost);
    }
}
