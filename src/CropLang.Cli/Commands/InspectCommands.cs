using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Emit;
using CropLang.Solver.Compact;
using CropLang.Solver.Pricing;

namespace CropLang.Cli.Commands;

/// <summary>The commands that show what the compiler made of a model.</summary>
internal static class InspectCommands
{
    public static Command Explain(CommandConsole console)
    {
        var command = new Command(
            "explain",
            "Shows the graphs, classes and rows of a model, where each rule went, and how it will be solved");
        var input = new ModelInput(command);
        command.SetAction(parsed => Explanation.Write(console.Out, input.Compile(parsed, console)));
        return command;
    }

    public static Command Graph(CommandConsole console)
    {
        var command = new Command("graph", "Prints a plot's crop-sequence graph as DOT");
        var input = new ModelInput(command);
        var plotName = new Option<string>("--plot")
        {
            Description = "The plot; by default the first",
            HelpName = "NAME",
        };
        var output = OutputFile.Option<string>("Writes to a file instead", ".dot", ".gv");
        command.Add(plotName);
        command.Add(output);
        command.SetAction(parsed =>
        {
            var model = input.Compile(parsed, console);
            var plots = model.Bound.Plots;
            var name = parsed.GetValue(plotName)?.Composed() ?? plots[0].Name;
            if (plots.FirstOrDefault(plot => plot.Name == name || plot.Numbers(name)) is not { } chosen)
            {
                var hint = Spelling.Hint(name, plots.Select(plot => plot.Name), "crop explain lists them");
                throw new ExitException(ExitCode.WrongUsage, $"--plot: the model has no plot '{name}'; {hint}");
            }

            return Print(parsed.GetValue(output), console, text =>
            {
                var plotClass = model.Lowered.Classes.First(candidate => candidate.Plots.Contains(chosen));
                DotWriter.Write(text, model.Bound, plotClass, name);
            });
        });
        return command;
    }

    public static Command Emit(CommandConsole console)
    {
        var command = new Command("emit", "Prints the C# pricing code that is generated for a model");
        var input = new ModelInput(command);
        var output = OutputFile.Option<string>("Writes to a file instead", ".cs");
        command.Add(output);
        command.SetAction(parsed =>
        {
            var kernels = new KernelSet(input.Compile(parsed, console).Lowered.Graphs);
            void Write(TextWriter text) => text.Write(KernelEmitter.Emit(kernels.Programs, kernels.Lanes));
            return Print(parsed.GetValue(output), console, Write);
        });
        return command;
    }

    public static Command Export(CommandConsole console)
    {
        var command = new Command("export", "Writes the compact model, for any solver");
        var input = new ModelInput(command);
        var output = OutputFile.Option<string>("The file to write", ".mps", ".lp");
        output.Required = true;
        command.Add(output);
        var flags = new FormulationFlags(command);
        command.SetAction(parsed =>
        {
            var model = input.Compile(parsed, console);
            var path = parsed.GetRequiredValue(output);
            var (variables, rows) = (0, 0);
            void Write(string temporary) => (variables, rows) = CompactExport.Write(
                model, temporary, flags.FormulationIn(parsed), flags.RowsIn(parsed), CancellationToken.None);
            try
            {
                if (!OutputFile.TryReplace(path, Write, console))
                    return ExitCode.BadInput;
            }
            catch (UnfitMethodException error)
            {
                throw new ExitException(ExitCode.WrongUsage, $"cannot export this model: {error.Message}");
            }

            var size = $"{Figures.Count(variables, "variable")}, {Figures.Count(rows, "row")}";
            console.Out.WriteLine($"Wrote {path}: {size}.");
            return ExitCode.Success;
        });
        return command;
    }

    private static int Print(string? path, CommandConsole console, Action<TextWriter> write)
    {
        if (path is null)
            write(console.Out);
        var isWritten = path is null || OutputFile.TryReplace(path, temporary =>
        {
            using var file = File.CreateText(temporary);
            write(file);
        }, console);
        return isWritten ? ExitCode.Success : ExitCode.BadInput;
    }
}
