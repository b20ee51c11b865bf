using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Orchards;
using CropLang.Solver.Tests.Support;
using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.Orchards;

public class LayoutBoundTests
{
    [Theory]
    [InlineData("orchard/orchard.crop")]
    [InlineData("whole-farms/alley-8.crop")]
    public void EverySquareOfEveryLayoutIsAmongItsJointStates(string file)
    {
        var problem = new Problem(ReferenceTests.Case(file).Lowered);
        var layout = problem.Layout;
        var squares = CoverSquares.Of(layout).Select(cells => (Cells: cells, Joint: CoverSquares.JointStates(layout, cells)!)).ToList();
        var draft = new LayoutDraft(problem);
        var random = new Random(0);
        for (var round = 1; round <= 40; round++)
        {
            draft.Load(Enumerable.Range(0, layout.Sites.Count).Shuffle(random).Take(2 * round));
            var classes = layout.Classify(draft.Trees)!;
            int StateOf(int cell) => classes[cell] >= 0
                ? Array.IndexOf(layout.ClassesOf[cell], classes[cell])
                : layout.Cells[cell].Covers.Length + Array.FindIndex(layout.Cells[cell].Sites, draft.Has);
            foreach (var (cells, joint) in squares)
                Assert.Contains(joint, states => states.SequenceEqual(cells.Select(StateOf)));
        }
    }

    // The optimum of this size is 1,820.
    [Fact]
    public void SquaresBoundTheOrchardBetterThanSingleCells()
    {
        var job = Jobs.For(ReferenceTests.Case("orchard/orchard.crop", ("size", 7)));
        double BoundWith(LayoutRows rows) =>
            InteriorPoint.BoundOf(new CompactModel(job.Problem, CancellationToken.None, rows).Program, job.Budget).Safe;
        var plain = BoundWith(LayoutRows.Plain);
        Assert.InRange(BoundWith(LayoutRows.Folded), plain, 1820);
        Assert.InRange(BoundWith(LayoutRows.Squares), plain + 30, 1820);
    }

    [Fact]
    public void TheMultipliersReachTheLinearRelaxationOfTreesAndCrops()
    {
        var model = Models.Compile(File.ReadAllText(Repository.PathOf("tests/cases/whole-farms/alley-8.crop")).Replace("8 by 8", "2 by 4", StringComparison.Ordinal));
        var job = Jobs.For(model);
        LayoutRelaxation.Run(job);

        var relaxed = Bound.None;
        var program = new CompactModel(job.Problem, CancellationToken.None).Program;
        new ProgramSolver(program, job.Budget, _ => { }, bound => relaxed = bound) { IsInteger = false }.Solve();
        Assert.InRange(job.Board.Bound.Safe - relaxed.Safe, 1e-3 * relaxed.Safe, 0.02);
    }

    [Fact]
    public void ABoundFromDualsHoldsWhateverTheyAre()
    {
        // Least x + 2y with x + y >= 3 and x <= 2 is 4, at a dual of 2.
        var program = new LinearProgram();
        var row = program.AddRow(3, double.PositiveInfinity);
        program.AddColumn(1, 2, [(row, 1)]);
        program.AddColumn(2, 5, [(row, 1)]);

        Assert.Equal(4, InteriorPoint.AtDuals(program, [2]).Safe, 1e-9);
        Assert.All([-1, 0, 0.5, 3, 1e9, double.NaN], dual => Assert.True(InteriorPoint.AtDuals(program, [dual]).Safe <= 4));
    }
}
