using System.Diagnostics;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Sweeping;

/// <summary>
/// Solves a model once for each combination, one after another,
/// so that each has all the threads and its own time limit.
/// </summary>
internal sealed class Sweep(string path, Combinations combinations, SolveOptions options, CommandConsole console)
{
    private readonly HashSet<string> shown = [];

    public SweepResult Run(CancellationToken interrupt)
    {
        var (rows, count) = (new List<SweepRow>(), combinations.All.Count);
        foreach (var values in combinations.All.TakeWhile(_ => !interrupt.IsCancellationRequested))
        {
            var place = $"[{rows.Count + 1}/{count}]";
            var row = Solve(values, place, interrupt);
            rows.Add(row);
            var reached = row.Result?.Objective is { } objective ? " " + Figures.Number(objective) : "";
            console.Error.WriteLine($"{place} {combinations.Describe(values)}: {row.Status}{reached}");
        }

        if (interrupt.IsCancellationRequested)
            console.Error.WriteLine($"crop: interrupted after {rows.Count} of {Figures.Count(count, "combination")}");
        return new SweepResult(combinations.Names, rows, rows.Count == count);
    }

    private SweepRow Solve(IReadOnlyList<string> values, string place, CancellationToken interrupt)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            var withoutStartup = console with { Startup = TimeSpan.Zero };
            var (_, result) = TimedSolve.Run(
                cancellation => Compile(values, cancellation), options, withoutStartup, place + " ", interrupt);
            return new SweepRow(values, result, result.Elapsed, ExitCode.Of(result.Status));
        }
        catch (ModelException error)
        {
            Show(error.Diagnostic);
            var reason = $"{error.Diagnostic.Code}: {error.Message}";
            return new SweepRow(values, null, clock.Elapsed, ExitCode.BadInput, reason);
        }
        catch (Exception error) when (error is not ExitException)
        {
            console.ReportFault(error);
            return new SweepRow(values, null, clock.Elapsed, ExitCode.Fault, $"internal error: {error.Message}");
        }
    }

    private CropModel Compile(IReadOnlyList<string> values, CancellationToken cancellation)
    {
        var (model, diagnostics) = ModelInput.Compile(path, combinations.OptionsFor(values), cancellation);
        foreach (var diagnostic in diagnostics)
            Show(diagnostic);
        return model ?? throw new ModelException(diagnostics.First(found => found.Severity == Severity.Error));
    }

    // Most diagnostics are the same for every combination.
    // Locked, because a compilation that ran out of time may end late.
    private void Show(Diagnostic diagnostic)
    {
        lock (shown)
        {
            if (shown.Add(diagnostic.ToString()))
                console.Error.WriteLine(diagnostic);
        }
    }
}
