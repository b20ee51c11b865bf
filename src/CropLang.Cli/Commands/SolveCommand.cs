using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(CommandConsole console)
    {
        var command = new Command("solve", "Finds the best plan, with a bound on how good it is");
        var input = new ModelInput(command);
        var flags = new SolverFlags(command, "the whole run");
        var json = new Option<bool>("--json") { Description = "Prints the plan as JSON, and nothing else, on standard output" };
        var outputs = OutputFile.Option<string[]>("Saves the plan; may repeat", ".json");
        command.Add(json);
        command.Add(outputs);
        command.SetAction(parsed =>
        {
            var interrupt = console.CatchInterrupt();
            var (model, result) = TimedSolve.Run(cancellation => input.Compile(parsed, console, cancellation), flags.In(parsed), console, label: "", interrupt);
            if (interrupt.IsCancellationRequested)
                console.Error.WriteLine(result.Plan is null ? "crop: interrupted" : "crop: interrupted; this is the best plan so far");

            // Saved first, so that a closed pipe cannot cost the plan; shown in any case, so that a full disk cannot.
            var areSaved = OutputFile.TrySave(parsed.GetValue(outputs) ?? [], _ => PlanJson.Write(result), result.Plan is null ? "there is no plan" : null, console);
            if (parsed.GetValue(json))
                console.Out.Write(PlanJson.Write(result));
            else
                PlanReport.Write(console, model, result);
            return areSaved ? ExitCode.Of(result.Status) : ExitCode.BadInput;
        });
        return command;
    }
}
