using CropLang.Compiler.Lowering;
using CsCheck;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Holds results to the truth.</summary>
internal static class Agreement
{
    public static SolveOptions Patient { get; } = new() { TimeLimit = TimeSpan.FromSeconds(30), Threads = 2, Pricing = PricingMode.Interpreted };

    /// <summary>Limited by work, so that a slow machine fails nothing.</summary>
    public static SolveOptions Steady { get; } =
        Patient with { Threads = 1, WorkLimit = 20, TimeLimit = TimeSpan.FromMinutes(5) };

    /// <summary>How many times more models to draw, for a longer search.</summary>
    public static int Samples => int.TryParse(Environment.GetEnvironmentVariable("CROP_SAMPLES"), out var times) ? times : 1;

    /// <summary>A model that is small enough to list its plans.</summary>
    public static string Draw(Extras extras, PCG pcg) =>
        RandomFarm.Texts(extras).Where(IsListable).Generate(pcg, null, out _);

    /// <summary>The same models on every run. CROP_SAMPLES multiplies their number, for a longer search.</summary>
    public static void ForModels(Extras extras, int count, Action<string> check)
    {
        var pcg = new PCG((uint)extras + 1, (ulong)count);
        var failures = new List<Exception>();
        for (var i = 0; i < count * Samples && failures.Count < 5; i++)
        {
            var text = Draw(extras, pcg);
            try
            {
                check(text);
            }
            catch (Exception error)
            {
                failures.Add(new InvalidOperationException($"Model {i}:\n{text}", error));
            }
        }

        if (failures.Count > 0)
            throw new AggregateException(failures);
    }

    /// <summary>Half of the models have their waits in the graph, and half in the master.</summary>
    public static CropModel Compile(string text) => Compile(text, text.Length % 2 == 0 ? PlacementPolicy.Graph : PlacementPolicy.Master);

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

        var (sign, slack) = (model.Bound.Objective is { Maximize: true } ? -1 : 1, Slack(model, best));
        Assert.True(result.Status != SolveStatus.Infeasible, said);
        Assert.False(sign * (result.Bound - best) > slack, said);
        Assert.False(sign * (best - result.Objective) > slack, said);
        Assert.False(result.Status == SolveStatus.Optimal && sign * (result.Objective - best) > slack, said);
        Assert.False(result.Status == SolveStatus.Optimal && !(result.Gap <= 1e-6), said);
    }

    /// <summary>The gap of a proof, and what rounding does to the verifier's own sums where large terms cancel.</summary>
    public static double Slack(CropModel model, double objective)
    {
        var lowered = model.Lowered;
        var ofPreferences = lowered.Rows.Where(row => double.IsFinite(row.Weight)).Sum(row => row.Weight * (row.Tolerance - 1e-6));
        var largestGain = lowered.Classes.Max(plots => Math.Max(0, -plots.Costs.Min()));
        return (1e-6 * Math.Abs(objective)) + (4 * (lowered.CostRounding + ofPreferences)) + (1e-14 * largestGain) + 1e-13;
    }

    private static bool IsListable(string text) => BruteForce.Size(Models.Compile(text)) <= BruteForce.MostPlans;
}
