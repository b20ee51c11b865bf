using System.Diagnostics;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;
using CropLang.Plans;

namespace CropLang.Cli.Running;

/// <summary>What <c>solve</c> adds to a run.</summary>
/// <param name="Start">The plan to begin from, asked for once the model is compiled.</param>
/// <param name="Observe">Is told of each improvement.</param>
internal sealed record SolveHooks(Func<Plan?> Start, Action<SolveProgress> Observe);

/// <summary>Compiles and solves within one time limit, and shows the progress.</summary>
internal static class TimedSolve
{
    // Compiling may overrun a little: an error in the model is worth more than "no plan in time".
    private const double OverrunSeconds = 1;

    // A timer refuses a delay of many weeks.
    private const double MostTimerSeconds = 1e6;

    /// <summary>The model is null if even compiling did not end in time.</summary>
    public static (CropModel? Model, SolveResult Result) Run(
        Func<CancellationToken, CropModel> compile,
        SolveOptions options,
        CommandConsole console,
        string label,
        CancellationToken interrupt,
        SolveHooks? hooks = null)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan Elapsed() => console.Startup + clock.Elapsed;
        TimeSpan Left() => TimeSpan.FromTicks(Math.Max(0, (options.TimeLimit - Elapsed()).Ticks));

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        timeout.CancelAfter(TimeSpan.FromSeconds(Math.Min(Left().TotalSeconds + OverrunSeconds, MostTimerSeconds)));
        var token = timeout.Token;
        CropModel model;
        try
        {
            model = Task.Run(() => compile(token), token).WaitAsync(token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return (null, new SolveResult(SolveStatus.Unknown, null, null, null, options.Method, "none", Elapsed()));
        }

        using var line = new ProgressLine(console, label, Elapsed, isKeeping: KeptPart.In(model.Bound).Count > 0);
        var progress = new Relay(report =>
        {
            line.Report(report);
            hooks?.Observe(report with { Elapsed = Elapsed() });
        });
        try
        {
            options = options with
            {
                TimeLimit = Left(),
                StatedTimeLimit = options.TimeLimit,
                Start = hooks?.Start() ?? options.Start,
            };
            var result = CropSolver.Solve(model, options, progress, interrupt);
            return (model, result with { Elapsed = Elapsed() });
        }
        catch (UnfitMethodException error)
        {
            throw new ExitException(
                ExitCode.WrongUsage, $"--method {options.Method} cannot take this model: {error.Message}");
        }
    }

    // Progress<T> would deliver the reports late and out of order.
    private sealed class Relay(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
