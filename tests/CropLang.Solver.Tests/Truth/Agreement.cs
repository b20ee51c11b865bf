using CropLang.Compiler.Lowering;
using CsCheck;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Holds results to the truth.</summary>
internal static class Agreement
{
    private const int MostPlans = 2500;

    public static SolveOptions Patient { get; } = new() { TimeLimit = TimeSpan.FromSeconds(30), Threads = 2, Pricing = PricingMode.Interpreted };

    /// <summary>The same models on every run. CROP_SAMPLES multiplies their number, for a longer search.</summary>
    public static void ForModels(Extras extras, int count, Action<string> check)
    {
        var pcg = new PCG((uint)extras + 1, (ulong)count);
        var times = int.TryParse(Environment.GetEnvironmentVariable("CROP_SAMPLES"), out var factor) ? factor : 1;
        for (var i = 0; i < count * times; i++)
        {
            var text = RandomFarm.Models(extras).Where(drawn => BruteForce.Size(Models.Compile(drawn)) <= MostPlans).Generate(pcg, null, out _);
            try
            {
                check(text);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Model {i}:\n{text}", error);
            }
        }
    }

    public static CropModel Compile(string text, PlacementPolicy placement) => Models.Compile(Models.Name, Models.InMemory(text) with { Placement = placement });

    public static void AssertProves(double? truth, CropModel model, SolveOptions options)
    {
        var result = CropSolver.Solve(model, options);
        Assert.True(result.Status == (truth is null ? SolveStatus.Infeasible : SolveStatus.Optimal), $"{options.Method} ends {result.Status} at {result.Objective}, {result.Bound}; the truth is {truth}.");
        AssertHonest(truth, model, result);
    }

    /// <summary>The plan is no better than the truth, the bound no worse, and a proof is right.</summary>
    public static void AssertHonest(double? truth, CropModel model, SolveResult result)
    {
        var said = $"{result.Method} ends {result.Status} at {result.Objective} with bound {result.Bound}; the truth is {truth}.";
        if (truth is not { } best)
        {
            Assert.True(result.Plan is null, said);
            return;
        }

        var (sign, slack) = (model.Bound.Objective is { Maximize: true } ? -1 : 1, 2e-6 * (1 + Math.Abs(best)));
        Assert.True(result.Status != SolveStatus.Infeasible, said);
        Assert.False(sign * (result.Bound - best) > slack, said);
        Assert.False(sign * (best - result.Objective) > slack, said);
        Assert.False(result.Status == SolveStatus.Optimal && sign * (result.Objective - best) > slack, said);
    }
}
