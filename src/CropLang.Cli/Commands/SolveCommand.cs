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
        var outputs = OutputFile.Option<string[]>("Saves the plan as data, as a sheet to edit, or as a page; may repeat", ".json", ".csv", ".html");
        command.Add(json);
        command.Add(outputs);
        command.SetAction(parsed =>
        {
            var (interrupt, files) = (console.CatchInterrupt(), new PlanFiles(parsed.GetValue(outputs) ?? [], console));
            CropModel Compile(CancellationToken cancellation)
            {
                var options = ModelInput.OptionsFor(input.SettingsIn(parsed)) with { ReadFile = files.ReadInput };
                var (compiled, diagnostics) = ModelInput.Compile(input.PathIn(parsed), options, cancellation);
                foreach (var diagnostic in diagnostics)
                    console.Error.WriteLine(diagnostic);
                files.CheckThatInputsAreSpared();
                return compiled ?? throw new ExitException(ExitCode.BadInput);
            }

            var (model, result) = TimedSolve.Run(Compile, flags.In(parsed), console, label: "", interrupt, files.Record);
            if (interrupt.IsCancellationRequested)
                console.Error.WriteLine(result.Plan is null ? "crop: interrupted" : "crop: interrupted; this is the best plan so far");

            // Saved first, so that a closed pipe cannot cost the plan; shown in any case, so that a full disk cannot.
            var areSaved = files.TrySave(model, result);
            if (parsed.GetValue(json))
                console.Out.Write(PlanJson.Write(result));
            else
                PlanReport.Write(console, model, result);
            return areSaved ? ExitCode.Of(result.Status) : ExitCode.BadInput;
        });
        return command;
    }
}
