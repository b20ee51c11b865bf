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
        var command = new Command("explain", "Shows the graphs, classes and rows of a model, where each rule went, and how it will be solved");
        var input = new ModelInput(command);
        command.SetAction(parsed => Explanation.Write(console.Out, input.Compile(parsed, console)));
        return command;
    }

    public static Command Graph(CommandConsole console)
    {
        var command = new Command("graph", "Prints a plot's crop-sequence graph as DOT");
        var input = new ModelInput(command);
        var plotName = new Option<string>("--plot") { Description = "The plot; by default the first", HelpName = "NAME" };
        var output = OutputFile.Option<string>("Writes to a file instead", ".dot", ".gv");
        command.Add(plotName);
        command.Add(output);
        command.SetAction(parsed =>
        {
            var model = input.Compile(parsed, console);
            var name = parsed.GetValue(plotName)?.Composed() ?? model.Bound.Plots[0].Name;
            var plot = model.Bound.Plots.FirstOrDefault(plot => plot.Name == name || plot.Numbers(name)) ?? throw new ExitException(
                ExitCode.WrongUsage, $"--plot: the model has no plot '{name}'; {Spelling.Hint(name, model.Bound.Plots.Select(plot => plot.Name), "crop explain lists them")}");
            return Print(parsed.GetValue(output), console, text => DotWriter.Write(text, model.Bound, model.Lowered.Classes.First(plots => plots.Plots.Contains(plot)), name));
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
            return Print(parsed.GetValue(output), console, text => text.Write(KernelEmitter.Emit(kernels.Programs, kernels.Lanes)));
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
            var (model, path, size) = (input.Compile(parsed, console), parsed.GetRequiredValue(output), (Variables: 0, Rows: 0));
            try
            {
                if (!OutputFile.TryReplace(path, temporary => size = CompactExport.Write(model, temporary, flags.FormulationIn(parsed), flags.RowsIn(parsed), CancellationToken.None), console))
                    return ExitCode.BadInput;
            }
            catch (UnfitMethodException error)
            {
                throw new ExitException(ExitCode.WrongUsage, $"cannot export this model: {error.Message}");
            }

            console.Out.WriteLine($"Wrote {path}: {Figures.Count(size.Variables, "variable")}, {Figures.Count(size.Rows, "row")}.");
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
