namespace CropLang.Cli.Terminal;

/// <summary>What a command sees of the world outside, so that tests can run it within their own process.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress and complaints.</param>
internal sealed record CommandConsole(TextWriter Out, TextWriter Error)
{
    public const int DefaultWidth = 120;

    /// <summary>Whether results go to a terminal, which gets colour and a chart that fits.</summary>
    public bool OutIsTerminal { get; init; }

    /// <summary>Whether progress goes to a terminal, which gets one line that is redrawn.</summary>
    public bool ErrorIsTerminal { get; init; }

    /// <summary>The columns that results may fill.</summary>
    public int Width { get; init; } = DefaultWidth;

    /// <summary>The columns that the live line may fill. A line that wraps cannot be redrawn.</summary>
    public int ErrorWidth { get; init; } = DefaultWidth;

    /// <summary>How long the process had run before the command began. A time limit counts that too.</summary>
    public TimeSpan Startup { get; init; }

    /// <summary>Starts to listen for Ctrl-C, which until then simply ends the process.</summary>
    public Func<CancellationToken> CatchInterrupt { get; init; } = () => CancellationToken.None;

    /// <summary>
    /// Standard input, and the bytes beneath <see cref="Out"/>, for a command that speaks a protocol.
    /// </summary>
    public Func<(Stream Input, Stream Output)> OpenStreams { get; init; } = () => (Stream.Null, Stream.Null);

    /// <summary>Owns up to a fault of ours. The stack trace is for those who ask for it.</summary>
    public void ReportFault(Exception error)
    {
        var wantsTrace = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CROP_DEBUG"));
        Error.WriteLine($"crop: internal error: {(wantsTrace ? error.ToString() : error.Message)}");
        Error.WriteLine("This is a fault of crop, not of your model. "
            + "Please report it, with the output of the same command under CROP_DEBUG=1.");
    }
}
