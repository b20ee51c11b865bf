using System.Diagnostics;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;
using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Scaling;

/// <summary>What ten times the plots, or ten times the periods, costs the compiler and an iteration of pricing.</summary>
internal static class ScalingReport
{
    public static void Run(bool intoDocs)
    {
        var rows = new List<string[]>();
        foreach (var sizes in Case.Scaled)
        {
            double[][] figures = [.. sizes.Select(Measure)];
            rows.AddRange(sizes.Select((size, s) => (string[])
                [$"`{size.Name}`", .. figures[s].Select((figure, f) => Rounded(figure) + (s == 0 ? "" : $" (×{figure / figures[0][f]:F1})"))]));
        }

        Publish("scaling", Table(1, ["Case", "Compiling (ms)", "Allocated (MB)", "Arcs of all plots (thousands)", "Pricing all plots (µs)"], rows), intoDocs);
    }

    private static double[] Measure(Case size)
    {
        Console.Error.WriteLine(size.Name);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var lowered = size.Compile().Lowered;
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        var compiling = Fastest(() => size.Compile(), seconds: 1);

        var problem = new Problem(lowered);
        var kernels = new KernelSet(lowered.Graphs);
        kernels.Generate(KernelCache.Default, isPatient: false, CancellationToken.None);
        var (relaxation, multipliers, random) = (new Lagrangian(problem, new Pricer(problem, kernels)), Multipliers.Zero(problem), new Random(1));
        var stake = problem.Stakes.Average();
        for (var row = 0; row < multipliers.Rows.Length; row++)
            multipliers.Rows[row] = (double.IsFinite(problem.Lower[row]) ? 0.2 : -0.2) * stake * random.NextDouble() / problem.RowScales[row];
        for (var row = 0; row < multipliers.Conflicts.Length; row++)
            multipliers.Conflicts[row] = 0.01 * stake * random.NextDouble();

        var pricing = Fastest(() => relaxation.Evaluate(multipliers), seconds: 1);
        return [1e3 * compiling, allocated / 1e6, lowered.Classes.Sum(plots => plots.Graph.Arcs.Length / 1e3), 1e6 * pricing];
    }

    // Whatever else the machine or the JIT is doing can only add to a time.
    private static double Fastest(Action action, double seconds)
    {
        var (fastest, total) = (double.PositiveInfinity, Stopwatch.StartNew());
        for (var run = 0; run < 3 || total.Elapsed.TotalSeconds < seconds; run++)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return fastest;
    }
}
