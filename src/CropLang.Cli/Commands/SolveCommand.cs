using System.CommandLine;
using System.Diagnostics;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(CommandConsole console)
    {
        var command = new Command("solve", "Finds the best plan, with a bound on how good it is");
        var input = new ModelInput(command);
        var flags = new SolverFlags(command);
        var json = new Option<bool>("--json") { Description = "Prints the plan as JSON, and nothing else, on standard output" };
        var outputs = OutputFile.Option<string[]>("Saves the plan; may repeat", ".json");
        command.Add(json);
        command.Add(outputs);
        command.SetAction(parsed =>
        {
            var (model, result) = Solve(cancellation => input.Compile(parsed, console, cancellation), flags.In(parsed), console, console.CatchInterrupt());

            // Saved first, so that a closed pipe cannot cost the plan; shown in any case, so that a full disk cannot.
            var areSaved = Save(result, parsed.GetValue(outputs) ?? [], console);
            if (parsed.GetValue(json))
                console.Out.Write(PlanJson.Write(result));
            else
                PlanReport.Write(console, model, result);
            return areSaved ? ExitCodeOf(result.Status) : ExitCode.BadInput;
        });
        return command;
    }

    public static int ExitCodeOf(SolveStatus status) => status switch
    {
        SolveStatus.Infeasible => ExitCode.Infeasible,
        SolveStatus.Unknown => ExitCode.NoPlan,
        _ => ExitCode.Success,
    };

    /// <summary>Compiles and solves within one time limit. The model is null if even compiling did not end in time.</summary>
    public static (CropModel? Model, SolveResult Result) Solve(Func<CancellationToken, CropModel> compile, SolveOptions options, CommandConsole console, CancellationToken interrupt)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan Elapsed() => console.Startup + clock.Elapsed;
        TimeSpan Left() => options.TimeLimit > Elapsed() ? options.TimeLimit - Elapsed() : TimeSpan.Zero;

        // Compiling may overrun a little: an error in the model is worth more than "no plan in time".
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        timeout.CancelAfter(TimeSpan.FromSeconds(Math.Min(Left().TotalSeconds + 1, 1e6)));
        CropModel model;
        try
        {
            model = Task.Run(() => compile(timeout.Token), timeout.Token).WaitAsync(timeout.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return (null, new SolveResult(SolveStatus.Unknown, null, null, null, options.Method, "none", Elapsed()));
        }

        using var progress = new ProgressLine(console, Elapsed);
        return (model, CropSolver.Solve(model, options with { TimeLimit = Left() }, progress, interrupt) with { Elapsed = Elapsed() });
    }

    private static bool Save(SolveResult result, string[] paths, CommandConsole console)
    {
        var areSaved = true;
        foreach (var path in paths)
        {
            if (result.Plan is null && File.Exists(path))
                console.Error.WriteLine($"crop: there is no plan, so '{path}' is left as it was");
            else
                areSaved &= OutputFile.TryReplace(path, temporary => File.WriteAllText(temporary, PlanJson.Write(result)), console);
        }

        return areSaved;
    }
}
