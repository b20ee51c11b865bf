using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CropLang.Solver.Pricing;
using Perfolizer.Horology;
using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Kernels;

/// <summary>The generated kernel beside the table-driven one.</summary>
internal static class KernelReport
{
    public static void Run(bool intoDocs)
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(3).WithIterationCount(9);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(Repository.PathOf("out/benchmarks"));
        var medians = BenchmarkRunner.Run<KernelBenchmark>(config).Reports.ToDictionary(
            report => (
                Model: (string)report.BenchmarkCase.Parameters[nameof(KernelBenchmark.Model)], Method: report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
                IsGenerated: (bool)report.BenchmarkCase.Parameters[nameof(KernelBenchmark.IsGenerated)]),
            report => (report.ResultStatistics ?? throw new InvalidOperationException($"{report.BenchmarkCase.DisplayInfo} has failed.")).Median / 1000);

        string[] models = [.. medians.Keys.Select(key => key.Model).Distinct()];
        string[] methods = [nameof(KernelBenchmark.Kernel), nameof(KernelBenchmark.Price)];
        double Ratio(string model, string method) => medians[(model, method, false)] / medians[(model, method, true)];
        var rows = models.Select(model => (string[])
            [$"`{model}`", .. methods.SelectMany(method => new[] { medians[(model, method, false)], medians[(model, method, true)], Ratio(model, method) }).Select(Rounded)]);
        string[] mean = ["Geometric mean", .. methods.SelectMany(method => new[] { "", "", $"**{Rounded(GeometricMean(models.Select(model => Ratio(model, method))))}**" })];
        string[] header = [$"Model ({TableKernel.NativeLanes} lanes)", "Kernel: table (µs)", "generated", "ratio", "Whole call: table (µs)", "generated", "ratio"];
        Publish("kernels", Table(1, header, rows.Append(mean)), intoDocs);
    }
}
