using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class SolveCommand
{
    // Finding the conflict takes a solve for each statement, so it gets some multiple of the first one's time.
    private const double DiagnosisMultiple = 10;
    private const double LeastDiagnosisSeconds = 10;

    public static Command Create(CommandConsole console)
    {
        var command = new Command("solve", "Finds the best plan, with a bound on how good it is");
        var input = new ModelInput(command);
        var flags = new SolverFlags(command, "the whole run");
        var json = new Option<bool>("--json")
        {
            Description = "Prints the plan as JSON, and nothing else, on standard output",
        };
        var outputs = OutputFile.Option<string[]>(
            "Saves the plan as data, as a sheet to edit, or as a page; may repeat", ".json", ".csv", ".html");
        command.Add(json);
        command.Add(outputs);
        var replan = new ReplanFlags(command);
        command.SetAction(parsed =>
        {
            var interrupt = console.CatchInterrupt();
            var files = new PlanFiles(parsed.GetValue(outputs) ?? [], console);
            Plan? start = null;
            CropModel Compile(CancellationToken cancellation)
            {
                var options = ModelInput.OptionsFor(input.SettingsIn(parsed)) with { ReadFile = files.ReadInput };
                var (compiled, diagnostics) = ModelInput.Compile(input.PathIn(parsed), options, cancellation);
                foreach (var diagnostic in diagnostics)
                    console.Error.WriteLine(diagnostic);
                files.CheckThatInputsAreSpared();
                if (compiled is null)
                    throw new ExitException(ExitCode.BadInput);
                (compiled, start) = replan.Apply(parsed, compiled, console, cancellation);
                return compiled;
            }

            var hooks = new SolveHooks(() => start, files.Record);
            var (model, result) = TimedSolve.Run(Compile, flags.In(parsed), console, label: "", interrupt, hooks);
            if (result.Status == SolveStatus.Infeasible)
                result = Diagnosed(model!, result, flags.In(parsed), console, interrupt);
            if (interrupt.IsCancellationRequested)
            {
                var aboutPlan = result.Plan is null ? "" : "; this is the best plan so far";
                console.Error.WriteLine($"crop: interrupted{aboutPlan}");
            }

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

    private static SolveResult Diagnosed(
        CropModel model, SolveResult result, SolveOptions options, CommandConsole console, CancellationToken interrupt)
    {
        var withKeep = result.Kept.Count > 0 ? " with --keep" : "";
        console.Error.WriteLine($"crop: there is no plan{withKeep}; looking for the statements that conflict");
        var left = (options.TimeLimit - result.Elapsed).TotalSeconds;
        var wanted = Math.Max(LeastDiagnosisSeconds, DiagnosisMultiple * result.Elapsed.TotalSeconds);
        var limit = TimeSpan.FromSeconds(Math.Max(0, Math.Min(left, wanted)));
        var contradiction = CropSolver.Diagnose(model, options with { TimeLimit = limit }, interrupt);
        return result with { Contradiction = contradiction };
    }
}
