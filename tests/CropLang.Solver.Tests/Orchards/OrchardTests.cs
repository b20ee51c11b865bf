using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Orchards;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Tests.Truth;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Orchards;

public class OrchardTests
{
    [Theory]
    [InlineData(5, 1, 1, 930)]
    [InlineData(5, 10, 1, -4000)]
    [InlineData(7, 1, 10, -11_820)]
    public void ProvesTheReferenceOptima(int size, int above, int below, double best) => AssertProves(best, Orchard(size, above, below), Patient);

    [Fact]
    public void TheNamedMethodsAgree()
    {
        var model = Orchard(4, 10, 1);
        var best = CropSolver.Solve(model, Patient).Objective;
        Assert.NotNull(best);
        Assert.All(["cells", "aggregated", "benders"], method => AssertProves(best, model, Patient with { Method = method }));
    }

    [Fact]
    public void TheZonesSortCellsIntoThePapersClasses()
    {
        // No roots, roots from the third year, roots from the second, and those with shade too.
        var lowered = Orchard(10).Lowered;
        Assert.Equal(4, lowered.Classes.Count);
        Assert.Single(lowered.Graphs);
    }

    [Theory]
    [InlineData("[\"xTx\"]", "1", true)]
    [InlineData("[\"Tx\"]", "1", false)]
    [InlineData("[\"xTx\"]", "[1, 1, 2]", false)]
    public void AMirrorIsUsedOnlyWhereNothingTellsTheSidesApart(string zone, string area, bool isSymmetric)
    {
        var model = Models.Compile($$"""
            calendar { periods 1 }
            crop oat
            plots p { grid 1 by 3; area {{area}} }
            tree plum { zone shade: {{zone}} }
            maximize total(if shade then 3 * area else area)
            """);
        Assert.Equal(isSymmetric, model.Lowered.Layout!.Mirror is not null);
    }

    [Fact]
    public void TheDiagramAndTheDraftAgreeWithTheTallyOfEveryLayout()
    {
        var problem = new Problem(Orchard(5).Lowered);
        var (diagram, draft, paths) = (LayoutDiagram.Build(problem, 100_000, Budget.Of(60))!, new LayoutDraft(problem), 0);
        void Walk(int node, int site, int[] tally)
        {
            if (node == diagram.Sink)
            {
                paths++;
                Assert.Equal(problem.TallyOf(draft.Trees), tally);
                Assert.Equal(tally, draft.Tally);
                return;
            }

            foreach (var plants in new[] { false, true }.Where(plants => diagram.Arc(node, plants).Head >= 0))
            {
                var (head, gain) = diagram.Arc(node, plants);
                Array.ForEach<int>(plants ? [site] : [], draft.Toggle);
                Walk(head, site + 1, [.. tally.Select((count, entry) => count + diagram.Gains[gain].Count(gained => gained == entry))]);
                Array.ForEach<int>(plants ? [site] : [], draft.Toggle);
            }
        }

        Walk(0, 0, diagram.Start);

        // The independent sets of a grid of 3 by 5.
        Assert.Equal(827, paths);
    }

    [Fact]
    public void TheDiagramSearchAloneProvesTheTruth() => ForModels(Extras.Trees, 25, text =>
    {
        var model = Models.Compile(text);
        var result = new SolveRun(model, Patient, null).Solve(job => DiagramSearch.Run(job, Workers.CropsOf(job)), CancellationToken.None);
        Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible);
        AssertHonest(BruteForce.Best(model), model, result);
    });

    [Fact]
    public void ACropsCellsLieTogetherAndChangeFromYearToYear()
    {
        var model = Models.Compile("""
            calendar { periods 2; step 1 year }
            crop oat
            crop pea
            plots p { grid 1 by 7 }
            tree plum { where column is 7 }
            require trees(1) = 1
            require each period, crop: standing(1) = 3
            """);
        var plots = CropSolver.Solve(model, Patient).Plan!.Plots;

        Assert.Equal("plum", plots[6].Tree);
        Assert.Equal(["oat pea", "oat pea", "oat pea", "pea oat", "pea oat", "pea oat"], plots.Take(6).Select(plot => string.Join(" ", plot.Plantings.Select(planting => planting.Crop))));
    }

    [Theory]
    [InlineData("bpc", "it has trees")]
    [InlineData("benders", "it has no trees")]
    public void AMethodThatCannotTakeAModelSaysWhy(string method, string reason)
    {
        var model = method == "bpc" ? Orchard(4) : ReferenceTests.Case("least-land/equal-8-1ha.crop");
        Assert.StartsWith(reason, Assert.Throws<UnfitMethodException>(() => CropSolver.Solve(model, Patient with { Method = method })).Message, StringComparison.Ordinal);
    }

    private static CropModel Orchard(int size, int above = 1, int below = 1) => ReferenceTests.Case("orchard/orchard.crop", ("size", size), ("above", above), ("below", below));
}
