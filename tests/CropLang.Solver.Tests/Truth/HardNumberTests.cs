using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Models whose numbers lie beyond any LP's tolerances, or whose plots have no limit.</summary>
public class HardNumberTests
{
    private const Extras Soft = Extras.Preferences;
    private const Extras Wild = Extras.Extremes | Extras.Preferences;
    private const Extras Endless = Extras.CountAny | Extras.Uncapped;

    // Limited by work, so that a slow machine fails none.
    private static readonly SolveOptions Steady = Patient with { Threads = 1, WorkLimit = 20, TimeLimit = TimeSpan.FromMinutes(5) };

    [Theory]
    [InlineData((int)Extras.Extremes, 10)]
    [InlineData((int)Wild, 25)]
    [InlineData((int)(Extras.NearSides | Soft), 15)]
    [InlineData((int)(Extras.NearSides | Wild), 15)]
    [InlineData((int)(Extras.CountAny | Extras.NearSides | Wild), 10)]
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
        ForModels((Extras)extras, count, text =>
        {
            var model = Compile(text);

            // Rules that hold plot by plot outside the graph may leave the plans with many plots without a bound.
            var mustProve = isPlain && !model.Lowered.IsRelaxation;
            var result = SolveOrUnbounded(model, mustProve ? Steady : Steady with { WorkLimit = 0.3 });
            outcomes.Add(result?.Status);
            Assert.True(!mustProve || result?.Status is not (SolveStatus.Feasible or SolveStatus.Unknown), $"It ends {result?.Status}.");

            // Brute force reaches three plots. Beyond that, plans for the model under a cap are the witnesses.
            double? Within(int land) => CropSolver.Solve(Compile($"{text}require land <= {land}\n"), Steady with { WorkLimit = 0.3 }).Objective;
            var sign = model.Bound.Objective!.Maximize ? -1 : 1;
            if (result is null)
            {
                Assert.False(isPlain && sign * (Within(10) - Within(60)) <= 0, "More plots gain nothing.");
                return;
            }

            foreach (var known in new[] { BruteForce.Best(model), Within(12) }.OfType<double>())
            {
                Assert.NotEqual(SolveStatus.Infeasible, result.Status);
                Assert.False(sign * (result.Bound - known) > Slack(model, known), $"The bound {result.Bound} cuts off {known}.");
            }
        });
        Assert.Superset(new HashSet<SolveStatus?> { SolveStatus.Optimal, null }, outcomes);
    }

    // Null if the objective has no limit.
    private static SolveResult? SolveOrUnbounded(CropModel model, SolveOptions options)
    {
        try
        {
            return CropSolver.Solve(model, options);
        }
        catch (ModelException error) when (error.Diagnostic.Code == "CROP0402")
        {
            return null;
        }
    }
}
