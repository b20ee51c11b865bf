using System.Globalization;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Models whose numbers lie beyond any LP's tolerances, or whose plots have no limit.</summary>
public class HardNumberTests
{
    private const Extras Soft = Extras.Preferences;
    private const Extras Wild = Extras.Extremes | Extras.Preferences;
    private const Extras Endless = Extras.CountAny | Extras.Uncapped;

    public static IEnumerable<object[]> EdgeCases =>
        from line in File.ReadLines(Repository.PathOf("tests/cases/edges/expected.csv")).Skip(1)
        let row = line.Split(',')
        from method in row[1].Split(' ')
        select new object[] { row[0], method, row[2] };

    [Theory]
    [InlineData((int)Extras.Extremes, 10)]
    [InlineData((int)Wild, 25)]
    [InlineData((int)(Extras.NearSides | Soft), 15)]
    [InlineData((int)(Extras.NearSides | Wild), 15)]
    [InlineData((int)(Extras.CountAny | Extras.NearSides | Wild), 10)]
    [InlineData((int)(Extras.Limits | Wild), 10)]
    [InlineData((int)(Extras.Trees | Extras.NearSides | Wild), 10)]
    public void TheExactMethodsProveTheTruth(int extras, int count) => ForModels((Extras)extras, count, text =>
    {
        var model = Compile(text);
        var truth = BruteForce.Best(model);
        string[] methods = model.Bound.Trees.Count > 0 ? ["auto", "cells", "aggregated", "benders"] : ["auto", "compact", "bpc"];
        foreach (var method in methods)
            AssertProves(truth, model, Steady with { Method = method });
    });

    [Fact]
    public void TheOtherMethodsAreHonest() => ForModels(Extras.NearSides | Wild, 5, text =>
    {
        var model = Compile(text);
        var truth = BruteForce.Best(model);
        foreach (var method in new[] { "restricted-master", "icgh", "lr", "lc", "ld", "cglc", "cgld", "cgsa" })
            AssertHonest(truth, model, CropSolver.Solve(model, Steady with { Method = method, WorkLimit = 0.05 }));
    });

    [Theory]
    [InlineData((int)Endless, 15, true)]
    [InlineData((int)(Endless | Soft), 15, true)]
    [InlineData((int)(Endless | Wild), 5, false)]
    public void WithoutACapNoPlanBeatsTheBound(int extras, int count, bool isPlain)
    {
        var outcomes = new HashSet<SolveStatus?>();
        ForModels((Extras)extras, count, text => outcomes.Add(Trials.WithoutACap(text, isPlain)));
        Assert.Superset(new HashSet<SolveStatus?> { SolveStatus.Optimal, null }, outcomes);
    }

    [Fact]
    public void ABoundKeepsItsDigitsBesideAVeryPoorPlan()
    {
        var model = Models.Compile("""
            calendar { periods 1 }
            crop oat { price 76.5 }
            crop weed { price 0 }
            plot p
            prefer require 1e12 * total(1 of weed) <= 0 weight 1e12
            maximize total(price)
            """);
        var options = Steady with { Start = new Plan([new PlotPlan("p", [new Planting("weed", 1)])]) };

        var result = new SolveRun(model, options, null).Solve(job => job.Raise(Bound.Exact(-76.5)), CancellationToken.None);

        Assert.Equal((-1e24, 76.5), (result.Objective, result.Bound));
    }

    [Fact]
    public void TheCostOfAPlanIsNotRoundedUpToTheNextStep()
    {
        var model = Models.Compile("calendar { periods 1 }\ncrop oat { price 2 }\nplot p\nminimize total(price)");
        using var stop = new CancellationTokenSource();
        var board = new Scoreboard(new Problem(model.Lowered), gap: 0, stop);
        board.Adopt(new Solution(model.Lowered, [], [], Cost: 2.00001, Error: 0.0001), "test");

        board.Raise(Bound.Exact(board.BestCost), "test");

        Assert.True(board.IsOptimal);
    }

    [Theory]
    [MemberData(nameof(EdgeCases))]
    public void TheEdgeCasesAreProven(string file, string method, string answer)
    {
        var model = ReferenceTests.Case("edges/" + file);
        var options = Steady with { Method = method };
        if (answer == "unbounded")
            Assert.Equal("CROP0402", Assert.Throws<ModelException>(() => CropSolver.Solve(model, options)).Diagnostic.Code);
        else
            AssertProves(answer == "infeasible" ? null : double.Parse(answer, CultureInfo.InvariantCulture), model, options);
    }
}
