using System.CommandLine;
using CropLang.Cli.Running;
using CropLang.Cli.Sweeping;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create(CommandConsole console)
    {
        var command = new Command("sweep", "Solves a model once for each combination of values of its params");
        var settings = ModelInput.SetOption("The values to try for a param of the model; may repeat", "NAME=A,B,C");
        settings.Required = true;
        var input = new ModelInput(command, settings);
        var flags = new SolverFlags(command, "each solve");
        var format = Choice.Option(
            "--format", "What to print; by default a table", fallback: null, "text", "json", "csv");
        var json = new Option<bool>("--json") { Description = "Short for --format json" };
        var outputs = OutputFile.Option<string[]>("Saves the rows; may repeat", ".json", ".csv");
        command.Add(format);
        command.Add(json);
        command.Add(outputs);
        command.SetAction(parsed =>
        {
            var form = parsed.GetValue(format) ?? (parsed.GetValue(json) ? "json" : "text");
            if (parsed.GetValue(json) && form != "json")
                throw new ExitException(ExitCode.WrongUsage, $"--json and --format {form} contradict each other");

            var model = input.PathIn(parsed);
            var combinations = new Combinations(input.SettingsIn(parsed));
            var sweep = new Sweep(model, combinations, flags.In(parsed), console).Run(console.CatchInterrupt());

            string TextFor(string path) => Write(sweep, Path.GetExtension(path)[1..]);
            var shortfall = sweep.HasAnswer ? null : "no combination was solved";
            var areSaved = OutputFile.TrySave(parsed.GetValue(outputs) ?? [], TextFor, shortfall, console);
            if (form == "text")
                SweepTable.Write(console, sweep);
            else
                console.Out.Write(Write(sweep, form));
            return areSaved ? sweep.Code : ExitCode.BadInput;
        });
        return command;
    }

    private static string Write(SweepResult sweep, string form) =>
        form.Equals("csv", StringComparison.OrdinalIgnoreCase) ? SweepCsv.Write(sweep) : SweepJson.Write(sweep);
}
