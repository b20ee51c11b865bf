using CropLang.Cli;
using CropLang.Cli.Terminal;

namespace CropLang.Tests.Support;

/// <summary>What a command printed, with <c>\n</c> for every line end, and how it ended.</summary>
internal sealed record Outcome(int Code, string Out, string Error);

/// <summary>Runs the <c>crop</c> command within the test's process.</summary>
internal static class Crop
{
    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = CropCommand.Run(args, new CommandConsole(output, error));
        return new Outcome(code, output.ToString().ReplaceLineEndings("\n"), error.ToString().ReplaceLineEndings("\n"));
    }
}
