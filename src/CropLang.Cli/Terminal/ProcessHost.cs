using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace CropLang.Cli.Terminal;

/// <summary>Connects the commands to the real process: its streams, its signals and its exit.</summary>
internal sealed partial class ProcessHost : IDisposable
{
    private const int OutputBufferSize = 1 << 16;

    // .NET measures a terminal through standard output only.
    // Without it, the live line must do with a width that any terminal has.
    private const int SafeWidth = 80;

    // The system's start time is coarse, and off if the clock has been set since.
    private const double MostStartupSeconds = 0.5;

    // A second Ctrl-C ends the process, but not one that follows at once:
    // wrappers such as timeout pass a signal on twice.
    private static readonly TimeSpan EchoTime = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource interrupt = new();
    private readonly Stopwatch sinceInterrupt = new();
    private readonly List<PosixSignalRegistration> signals = [];

    private ProcessHost()
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        var outIsTerminal = !System.Console.IsOutputRedirected && isCapable;
        var errorIsTerminal = !System.Console.IsErrorRedirected && isCapable;
        if (OperatingSystem.IsWindows() && outIsTerminal)
            System.Console.OutputEncoding = encoding;

        var width = outIsTerminal ? System.Console.WindowWidth : 0;
        using var process = Process.GetCurrentProcess();
        var output = System.Console.OpenStandardOutput();
        Console = new CommandConsole(
            new StreamWriter(output, encoding, OutputBufferSize),
            new StreamWriter(System.Console.OpenStandardError(), encoding) { AutoFlush = true })
        {
            OutIsTerminal = outIsTerminal,
            ErrorIsTerminal = errorIsTerminal,
            Width = outIsTerminal && width > 0 ? width : CommandConsole.DefaultWidth,
            ErrorWidth = width > 0 ? width : SafeWidth,
            Startup = TimeSpan.FromSeconds(
                Math.Clamp((DateTime.Now - process.StartTime).TotalSeconds, 0, MostStartupSeconds)),
            CatchInterrupt = CatchInterrupt,
            OpenStreams = () => (System.Console.OpenStandardInput(), output),
        };
    }

    public CommandConsole Console { get; }

    public static ProcessHost Open()
    {
        var host = new ProcessHost();

        // HiGHS now and then prints a line whatever it is told (its #2783). Our stream has its own descriptor by now.
        if (!OperatingSystem.IsWindows())
        {
            using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Dup2((int)nowhere.DangerousGetHandle(), 1);
        }

        return host;
    }

    /// <summary>
    /// Ends the process without running native destructors,
    /// which a HiGHS thread that is still at work would not survive.
    /// </summary>
    public int Exit(int code)
    {
        if (!OperatingSystem.IsWindows() && signals.Count > 0)
            ExitAtOnce(code);
        return code;
    }

    public void Dispose()
    {
        signals.ForEach(signal => signal.Dispose());
        interrupt.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Dup2(int from, int to);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void ExitAtOnce(int code);

    private CancellationToken CatchInterrupt()
    {
        void OnSignal(PosixSignalContext context)
        {
            context.Cancel = sinceInterrupt.Elapsed < EchoTime;
            sinceInterrupt.Start();
            interrupt.Cancel();
        }

        signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
        signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
        return interrupt.Token;
    }
}
