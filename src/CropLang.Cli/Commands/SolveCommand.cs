using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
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
        var replan = new ReplanFlags(command);
        command.SetAction(parsed =>
        {
            var (interrupt, files) = (console.CatchInterrupt(), new PlanFiles(parsed.GetValue(outputs) ?? [], console));
            Plan? start = null;
            CropModel Compile(CancellationToken cancellation)
            {
                var options = ModelInput.OptionsFor(input.SettingsIn(parsed)) with { ReadFile = files.ReadInput };
                var (compiled, diagnostics) = ModelInput.Compile(input.PathIn(parsed), options, cancellation);
                foreach (var diagnostic in diagnostics)
                    console.Error.WriteLine(diagnostic);
                files.CheckThatInputsAreSpared();
                (compiled, start) = replan.Apply(parsed, compiled ?? throw new ExitException(ExitCode.BadInput), console, cancellation);
                return compiled;
            }

            var (model, result) = TimedSolve.Run(Compile, flags.In(parsed), console, label: "", interrupt, new SolveHooks(() => start, files.Record));
            if (result.Status == SolveStatus.Infeasible)
                result = Diagnosed(model!, result, flags.In(parsed), console, interrupt);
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

    // Finding the conflict takes a solve for each statement, so it gets some multiple of the first one's time.
    private static SolveResult Diagnosed(CropModel model, SolveResult result, SolveOptions options, CommandConsole console, CancellationToken interrupt)
    {
        var withKeep = result.Kept.Count > 0 ? " with --keep" : "";
        console.Error.WriteLine($"crop: there is no plan{withKeep}; looking for the statements that conflict");
        var seconds = Math.Min((options.TimeLimit - result.Elapsed).TotalSeconds, Math.Max(10, 10 * result.Elapsed.TotalSeconds));
        return result with { Contradiction = CropSolver.Diagnose(model, options with { TimeLimit = TimeSpan.FromSeconds(Math.Max(0, seconds)) }, interrupt) };
    }
}
