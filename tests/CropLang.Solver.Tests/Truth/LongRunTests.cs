using System.Collections.Concurrent;
using System.Globalization;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using CsCheck;
using Xunit.Abstractions;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>
/// Models of every kind in turn, each through <c>auto</c>, one worker and one named method. CROP_MODELS says how many,
/// and CROP_FIRST_MODEL where to begin. A model depends on its number alone.
/// </summary>
public class LongRunTests(ITestOutputHelper output)
{
    private const Extras Wild = Extras.Extremes | Extras.Preferences;
    private const Extras Endless = Extras.CountAny | Extras.Uncapped;
    private const int MostFailures = 30;

    // Where no LP can tell the plans apart, they are listed one by one, and that may outlast the work limit.
    private const string Unproven = "models with an exact search that ends honestly, but without a proof";
    private const double MostUnproven = 0.002;

    private static readonly Extras[] Kinds =
    [
        Extras.Extremes, Wild, Extras.NearSides | Extras.Preferences, Extras.NearSides | Wild,
        Extras.Neighbours | Wild, Extras.Neighbours | Extras.NearSides | Wild,
        Extras.CountAny | Wild, Extras.CountAny | Extras.NearSides | Wild,
        Extras.Trees | Extras.NearSides | Wild, Endless | Extras.Preferences, Endless | Wild,
        Extras.LeastLand | Extras.Extremes | Extras.NearSides, Extras.Limits | Extras.NearSides | Wild,
    ];

    private static readonly string[] Exact = ["compact", "bpc", "cells", "aggregated", "benders"];

    private readonly ConcurrentDictionary<string, int> tally = [];

    [Fact]
    public void ModelsOfEveryKindAgreeWithTheTruth()
    {
        var numbers = Enumerable.Range(Setting("CROP_FIRST_MODEL", 0), Setting("CROP_MODELS", Kinds.Length));
        var failures = new ConcurrentQueue<Exception>();
        var oneByOne = Partitioner.Create(numbers, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, number =>
        {
            if (failures.Count < MostFailures && Failure(number) is { } failure)
                failures.Enqueue(failure);
        });

        foreach (var (name, count) in tally.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            output.WriteLine($"{name}: {count}");
        Assert.True(failures.IsEmpty, string.Join("\n\n", failures.Select(failure => failure.Message)));
        Assert.InRange(tally.GetValueOrDefault(Unproven), 0, MostUnproven * numbers.Count());
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private static bool Proves(double? truth, CropModel model, SolveOptions options)
    {
        var result = CropSolver.Solve(model, options);
        AssertHonest(truth, model, result);
        return result.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
    }

    private InvalidOperationException? Failure(int number)
    {
        var kind = Kinds[number % Kinds.Length];
        var text = Draw(kind, new PCG(1, (ulong)number));
        try
        {
            if (kind.HasFlag(Extras.Uncapped))
            {
                var status = Trials.WithoutACap(text, isPlain: !kind.HasFlag(Wild));
                Count($"without a cap, {status?.ToString() ?? "Unbounded"}");
            }
            else if (Check(text, turn: number / Kinds.Length) is [_, ..] unproven)
            {
                Count(Unproven);
                output.WriteLine($"Model {number} is left open by {string.Join(" and ", unproven)}:\n{text}");
            }

            Count("models that agree");
            return null;
        }
        catch (Exception error)
        {
            return new InvalidOperationException($"Model {number}:\n{text}{error}");
        }
    }

    // Gives the exact searches that ended without a proof.
    private List<string> Check(string text, int turn)
    {
        var unproven = new List<string>();
        var model = Compile(text);
        var truth = BruteForce.Best(model);
        Count(truth is null ? "listed, Infeasible" : "listed, Optimal");
        if (!Proves(truth, model, Steady with { Seed = turn }))
            unproven.Add("auto");

        var workers = Workers.All.Where(worker => worker.AppliesTo(new Problem(model.Lowered))).ToList();
        var worker = workers[turn % workers.Count];
        var run = Trials.OfWorker(model, truth, worker, isLarge: text.Length % 3 > 0);
        if (run == WorkerRun.Done)
            Count($"worker {worker.Name}");
        else if (run == WorkerRun.Unproven)
            unproven.Add($"the worker {worker.Name}");

        var methods = MethodTable.All.Skip(1).Where(method => method.HasTrees != (model.Lowered.Layout is null)).ToList();
        var options = Steady with { Method = methods[turn % methods.Count].Name };
        try
        {
            var isExact = Exact.Contains(options.Method);
            if (!Proves(truth, model, isExact ? options : options with { WorkLimit = 0.02 }) && isExact)
                unproven.Add(options.Method);
            Count($"method {options.Method}");
        }
        catch (UnfitMethodException) when (!Exact.Contains(options.Method))
        {
            Count("a method refuses");
        }

        return unproven;
    }

    private void Count(string name) => tally.AddOrUpdate(name, 1, (_, count) => count + 1);
}
