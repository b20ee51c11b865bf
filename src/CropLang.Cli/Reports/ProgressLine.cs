using CropLang.Cli.Terminal;

namespace CropLang.Cli.Reports;

/// <summary>Shows the best value, the bound and the gap: on a terminal as one live line, elsewhere as a line at most every second.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private const string ClearLine = "\r\e[K";

    private readonly CommandConsole console;
    private readonly string label;
    private readonly Func<TimeSpan> elapsed;
    private readonly string proviso;
    private readonly Timer timer;
    private readonly Lock gate = new();
    private volatile SolveProgress latest = new(null, null, TimeSpan.Zero);
    private SolveProgress? shown;
    private bool isClosed;

    public ProgressLine(CommandConsole console, string label, Func<TimeSpan> elapsed, bool isKeeping = false)
    {
        (this.console, this.label, this.elapsed) = (console, label, elapsed);
        proviso = isKeeping ? " with --keep" : "";
        var interval = console.ErrorIsTerminal ? 100 : 1000;
        timer = new Timer(_ => Draw(), null, interval, interval);
    }

    public void Report(SolveProgress value) => latest = value;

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

    private void Draw()
    {
        lock (gate)
        {
            var now = latest;
            if (isClosed || (!console.ErrorIsTerminal && ReferenceEquals(now, shown)))
                return;
            shown = now;
            var line = $"{label}{Figures.Seconds(elapsed()),7}   best {Figures.Number(now.Objective)}   bound {Figures.Number(now.Bound)}{proviso}   gap {Figures.Percent(now.Gap)}";
            console.Error.Write(console.ErrorIsTerminal ? ClearLine + line[..Math.Min(line.Length, console.ErrorWidth - 1)] : line + Environment.NewLine);
        }
    }
}
