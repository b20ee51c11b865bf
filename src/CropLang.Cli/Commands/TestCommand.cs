using System.CommandLine;
using CropLang.Cli.Checking;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;
using CropLang.Cli.Testing;

namespace CropLang.Cli.Commands;

internal static class TestCommand
{
    public static Command Create(CommandConsole console)
    {
        var paths = ModelFiles.Argument();
        var settings = ModelInput.SetOption();
        var format = Choice.Option("--format", "The form of the report", fallback: "text", "text", "junit", "github");
        var outputs = OutputFile.Option<string[]>("Saves the report as JUnit XML", ".xml");
        outputs.Aliases.Add("--junit");
        var command = new Command("test", "Solves models, and holds them to their expect statements")
        {
            paths, settings, format, outputs,
        };
        var flags = new SolverFlags(command, "each solve");
        command.SetAction(parsed =>
        {
            var form = parsed.GetRequiredValue(format);
            var compileOptions = ModelInput.OptionsFor(parsed.GetValue(settings));
            var tester = new ModelTester(compileOptions, flags.In(parsed), console, console.CatchInterrupt());

            // With the XML on standard output, the lines for people are progress.
            var log = form == "junit" ? console.Error : console.Out;
            var models = new List<TestedModel>();
            foreach (var path in tester.ModelsAmong(ModelFiles.At(parsed.GetRequiredValue(paths))))
            {
                models.Add(tester.Test(path));
                Show(models[^1], form == "github" ? GitHubAnnotation.Of : fault => $"{fault}\n", log);
            }

            var reports = parsed.GetValue(outputs) ?? [];
            var areSaved = OutputFile.TrySave(reports, _ => JUnit.Write(models), shortfall: null, console);
            var cases = models.SelectMany(model => model.Cases).ToList();
            var passed = cases.Count(test => test.Passes);
            var failed = cases.Count - passed;
            log.WriteLine($"Tested {Figures.Count(models.Count, "model")}: {passed} passed, {failed} failed.");
            if (form == "junit")
                console.Out.Write(JUnit.Write(models));
            return areSaved && models.All(model => model.Passes) ? ExitCode.Success : ExitCode.BadInput;
        });
        return command;
    }

    private static void Show(TestedModel model, Func<Diagnostic, string> describe, TextWriter log)
    {
        const int MostShown = 10;
        var verdict = model.Passes ? "pass" : "FAIL";
        var time = Figures.Seconds(model.Elapsed);
        log.WriteLine(Diagnostic.Printable($"{verdict}  {model.Path}: {model.Outcome} ({time})"));
        foreach (var faults in model.Cases.Select(test => test.Faults))
        {
            foreach (var fault in faults.Take(MostShown))
                log.WriteLine(describe(fault));
            if (faults.Count > MostShown)
                log.WriteLine($"and {faults.Count - MostShown} more");
        }

        log.Flush();
    }
}
