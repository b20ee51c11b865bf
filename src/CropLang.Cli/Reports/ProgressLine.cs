using CropLang.Cli.Terminal;

namespace CropLang.Cli.Reports;

/// <summary>
/// Shows the best value, the bound and the gap:
/// on a terminal as one live line, elsewhere as a line at most every second.
/// </summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private const string ClearLine = "\r\e[K";

    // A live line should look alive; a log should stay short.
    private const int RedrawMilliseconds = 100;
    private const int LogMilliseconds = 1000;

    private readonly CommandConsole console;
    private readonly string label;
    private readonly Func<TimeSpan> elapsed;
    private readonly string proviso;
    private readonly Timer timer;
    private readonly Lock gate = new();
    private volatile Standing latest = new(new SolveProgress(null, null, TimeSpan.Zero), null, null);
    private Standing? shown;
    private bool isClosed;

    public ProgressLine(CommandConsole console, string label, Func<TimeSpan> elapsed, bool isKeeping = false)
    {
        (this.console, this.label, this.elapsed) = (console, label, elapsed);
        proviso = isKeeping ? " with --keep" : "";
        var interval = console.ErrorIsTerminal ? RedrawMilliseconds : LogMilliseconds;
        timer = new Timer(_ => Draw(), null, interval, interval);
    }

    // Most reports are never drawn, so the plan and the bound each keep the name of the one that last changed them.
    public void Report(SolveProgress value) => latest = new Standing(
        value,
        value.Objective == latest.Progress.Objective ? latest.PlanFinder : value.FoundBy,
        value.Bound == latest.Progress.Bound ? latest.BoundFinder : value.FoundBy);

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isClosed = true;
            if (console.ErrorIsTerminal && shown is not null)
                console.Error.Write(ClearLine);
        }
    }

    private static string Credit(string what, string? finder) =>
        finder is null ? "" : $"   {what} by {Diagnostic.Printable(finder)}";

    private void Draw()
    {
        lock (gate)
        {
            var now = latest;
            if (isClosed || (!console.ErrorIsTerminal && ReferenceEquals(now, shown)))
                return;
            shown = now;
            var (progress, planFinder, boundFinder) = now;

            // The finders come last, where a narrow terminal cuts the line.
            var line = $"{label}{Figures.Seconds(elapsed()),7}   best {Figures.Number(progress.Objective)}"
                + $"   bound {Figures.Number(progress.Bound)}{proviso}   gap {Figures.Percent(progress.Gap)}"
                + Credit("plan", planFinder) + Credit("bound", boundFinder);
            if (console.ErrorIsTerminal)
                console.Error.Write(ClearLine + line[..Math.Min(line.Length, console.ErrorWidth - 1)]);
            else
                console.Error.Write(line + Environment.NewLine);
        }
    }

    private sealed record Standing(SolveProgress Progress, string? PlanFinder, string? BoundFinder);
}
