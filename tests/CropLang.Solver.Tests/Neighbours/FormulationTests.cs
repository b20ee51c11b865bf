using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Papers;
using CropLang.Solver.Tests.Support;
using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.Neighbours;

public class FormulationTests
{
    /// <summary>Mauri (2019), table 3: the variables, the rows (2)-(5), and the rows (6) with their terms, without and with u &gt; k.</summary>
    [Theory]
    [InlineData(12, 6, 1008, 834, 738, 14_340, 615, 8604)]
    [InlineData(12, 9, 1512, 1251, 1107, 23_661, 984, 14_340)]
    [InlineData(12, 15, 2520, 2085, 1845, 42_303, 1722, 25_812)]
    [InlineData(12, 20, 3360, 2780, 2460, 58_794, 2337, 35_850)]
    [InlineData(24, 6, 2016, 1656, 1476, 28_680, 1230, 17_208)]
    [InlineData(24, 20, 6720, 5520, 4920, 117_588, 4674, 71_700)]
    [InlineData(36, 9, 4536, 3735, 3339, 202_158, 2968, 122_520)]
    [InlineData(72, 6, 6048, 4968, 4452, 245_040, 3710, 147_024)]
    public void TheCheckerboardsHaveThePapersDimensions(int periods, int plots, int variables, int ownRows, int oldRows, int oldTerms, int newRows, int newTerms)
    {
        var model = ReferenceTests.Case($"adjacency/checkerboard-{periods}-{plots}.crop");
        (int, int, int, int) Dimensions(AdjacencyRows kind)
        {
            var planting = new PlantingModel(model, new Problem(model.Lowered), kind, CancellationToken.None);
            var adjacency = planting.Lowered.Rows.Index().Where(pair => pair.Item.Rule is SeparateRule).Select(pair => pair.Index).ToHashSet();
            return (planting.Program.Costs.Count, planting.Program.RowLower.Count - adjacency.Count, adjacency.Count, planting.Program.Entries.Count(entry => adjacency.Contains(entry.Row)));
        }

        Assert.Equal((variables, ownRows, oldRows, oldTerms), Dimensions(AdjacencyRows.IndependentSetBoth));
        Assert.Equal((variables, ownRows, newRows, newTerms), Dimensions(AdjacencyRows.IndependentSet));
    }

    // Plot 1 lies beside 2, 3 and 4, of which only 2 and 3 lie beside each other.
    [Theory]
    [InlineData(AdjacencyRows.Cliques, "1 1 1 <= 1; 1 1 <= 1")]
    [InlineData(AdjacencyRows.IndependentSet, "2 1 1 1 <= 2; 1 1 <= 1")]
    [InlineData(AdjacencyRows.IndependentSetBoth, "2 1 1 1 <= 2; 1 1 1 <= 1; 1 1 1 <= 1; 1 1 <= 1")]
    [InlineData(AdjacencyRows.BigM, "4 1 1 1 <= 4; 4 1 <= 4")]
    [InlineData(AdjacencyRows.BigMBoth, "4 1 1 1 <= 4; 4 1 1 <= 4; 4 1 1 <= 4; 4 1 <= 4")]
    public void TheRowsHaveThePapersCoefficients(AdjacencyRows kind, string expected)
    {
        var model = Models.Compile("calendar { periods 1 }\ncrop oat\nplots p { count 4 }\nadjacent p1: [p2, p3, p4]\nadjacent p2: p3\nseparate same crop");
        Assert.Equal(expected, string.Join("; ", NeighbourRow.Of(model.Lowered, kind).Select(row => $"{string.Join(' ', row.Terms.Select(term => term.Weight))} <= {row.Capacity}")));
    }

    [Theory]
    [InlineData(Formulation.Flow)]
    [InlineData(Formulation.Planting)]
    public void EveryKindOfRowsGivesTheOptimum(Formulation formulation)
    {
        var drawn = 0;
        RandomGarden.ForEach(20, 4, model =>
        {
            var job = Jobs.For(model);
            var options = new SolveOptions { Formulation = formulation, AdjacencyRows = (AdjacencyRows)(drawn++ % 5) };
            CompactMethods.Compact(job with { Options = options });
            Assert.Equal("", job.Board.Finder);
            Jobs.AssertProves(Listing.LeastCost(job.Problem), job.Board);
        }, mayRemember: formulation == Formulation.Flow);
    }

    [Fact]
    public void ThePlantingModelProvesTheTruthOfMixedModelsWithoutStates()
    {
        var solved = 0;
        Agreement.ForModels(Extras.Preferences, 150, text =>
        {
            if (Models.Compile(text) is var model && FlatModel.Obstacle(model.Bound) is not null)
                return;
            Agreement.AssertProves(Listing.Objective(model), model, Agreement.Patient with { Method = "compact", Formulation = Formulation.Planting });
            solved++;
        });
        Assert.InRange(solved, 10, int.MaxValue);
    }

    [Theory]
    [InlineData("plot p\nstate age in 0..2 { when crop is oat -> age + 1 }", "'age'")]
    [InlineData("plot p\nforbid oat when previous is oat", "'previous'")]
    [InlineData("plots p { count any }", "'count any'")]
    [InlineData("plots p { grid 1 by 2 }\ntree plum { }", "trees")]
    public void ThePlantingModelSaysWhatItCannotTake(string lines, string reason)
    {
        var model = Models.Compile("calendar { periods 3 }\ncrop oat\n" + lines);
        var options = new SolveOptions { Method = "compact", Formulation = Formulation.Planting };
        Assert.Contains(reason, Assert.Throws<UnfitMethodException>(() => CropSolver.Solve(model, options)).Message, StringComparison.Ordinal);
    }
}
