using System.CommandLine;
using CropLang.Cli.Commands;
using CropLang.Cli.Terminal;

namespace CropLang.Cli;

/// <summary>The <c>crop</c> command: its subcommands, and the exit code for each way in which they can end.</summary>
internal static class CropCommand
{
    public static int Run(string[] args, CommandConsole console)
    {
        console = console with { Error = new LossyWriter(console.Error) };
        try
        {
            var code = Dispatch(args, console);
            console.Out.Flush();
            return code;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            console.Error.WriteLine($"crop: cannot write the output: {error.GetBaseException().Message}");
            return ExitCode.BadInput;
        }
        catch (Exception error)
        {
            console.ReportFault(error);
            return ExitCode.Fault;
        }
    }

    private static int Dispatch(string[] args, CommandConsole console)
    {
        var root = new RootCommand("Finds the best crop plan for a farm written as text, and proves how good it is.")
        {
            NewCommand.Create(console),
            CheckCommand.Create(console),
            FormatCommand.Create(console),
            TestCommand.Create(console),
            SolveCommand.Create(console),
            SweepCommand.Create(console),
            VerifyCommand.Create(console),
            InspectCommands.Explain(console),
            InspectCommands.Graph(console),
            InspectCommands.Export(console),
            InspectCommands.Emit(console),
            LspCommand.Create(console),
        };

        // Without response files, a path may begin with @.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in UsageErrors.In(parsed))
                console.Error.WriteLine($"crop: {Diagnostic.Printable(error)}");
            var subcommand = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            console.Error.WriteLine($"Try 'crop {subcommand}--help'.");
            return ExitCode.WrongUsage;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = console.Out,
                Error = console.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (ExitException exit)
        {
            if (exit.Message.Length > 0)
                console.Error.WriteLine($"crop: {Diagnostic.Printable(exit.Message)}");
            return exit.Code;
        }
        catch (ModelException error)
        {
            console.Error.WriteLine(error.Diagnostic);
            return ExitCode.BadInput;
        }
    }
}
