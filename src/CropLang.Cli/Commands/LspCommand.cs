using System.CommandLine;
using CropLang.Cli.Terminal;
using CropLang.LanguageServer;

namespace CropLang.Cli.Commands;

internal static class LspCommand
{
    public static Command Create(CommandConsole console)
    {
        // Editors add this flag of their own accord.
        var stdio = new Option<bool>("--stdio")
        {
            Description = "Talks on standard input and output, which is also the default",
        };
        var command = new Command("lsp", "Runs the language server, for an editor to start") { stdio };

        // The server's assemblies load only when this runs, so no other command pays for them.
        command.SetAction(_ =>
        {
            var (input, output) = console.OpenStreams();
            return CropServer.RunAsync(input, output).GetAwaiter().GetResult() ? ExitCode.Success : ExitCode.BadInput;
        });
        return command;
    }
}
