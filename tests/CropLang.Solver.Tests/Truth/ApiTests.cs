using CropLang.Solver.Tests.Support;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

public class ApiTests
{
    [Fact]
    public void CancellingReturnsTheBestPlanSoFar()
    {
        var model = ReferenceTests.Case("least-land/unequal-8-12-70.crop");
        using var stop = new CancellationTokenSource();
        var seen = new List<double>();
        var progress = new Listener(report =>
        {
            seen.AddRange(report.Objective is { } objective ? [objective] : []);
            if (seen.Count > 0)
                stop.Cancel();
        });

        var result = CropSolver.Solve(model, Patient with { TimeLimit = TimeSpan.FromHours(1) }, progress, stop.Token);

        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.True(result.Objective <= seen[0]);
        Assert.Equal(result.Objective!.Value, PlanVerifier.Verify(model, result.Plan!).Objective!.Value, 1e-9);
    }

    [Fact]
    public void AnObjectiveWithoutALimitIsAnErrorInTheModel()
    {
        var model = Models.Compile("calendar { periods 2 }\ncrop oat\nplots p { count any }\nmaximize total(area)");
        Assert.Equal("CROP0402", Assert.Throws<ModelException>(() => CropSolver.Solve(model, Patient)).Diagnostic.Code);
    }

    [Fact]
    public void ThePlanSaysWhichPreferencesItBreaksAndAtWhatCost()
    {
        var model = Models.Compile("""
            calendar { periods 3 }
            crop oat { yield 10 }
            plot north
            prefer wait 1 between oat weight 3
            prefer demand oat in 1: 12 weight 0.5
            maximize total(yield)
            """);
        var result = CropSolver.Solve(model, Patient);

        Assert.Equal(30 - 6 - 1, result.Objective);
        Assert.Equal([(4, "north", 2, 3), (4, "north", 3, 3), (5, null, 1, 1)], result.Breaches.Select(breach => (breach.Diagnostic.Line, breach.Plot, breach.Period, breach.Cost)));
    }

    [Fact]
    public void TreesMixWithASeriesOfAnyLength()
    {
        var model = Models.Compile("""
            calendar { periods 1 }
            crop oat { yield if shade then 3 else 1 }
            plots bed { grid 1 by 3 }
            plots extra { count any; area 2 }
            tree plum { zone shade: ["xTx"] }
            demand oat: 9
            minimize land
            """);
        Assert.All(["auto", "cells", "aggregated", "benders"], method => AssertProves(7, model, Patient with { Method = method }));
    }
}
