using System.CommandLine;
using CropLang.Cli.Checking;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(CommandConsole console)
    {
        var paths = ModelFiles.Argument();
        var settings = ModelInput.SetOption();
        var format = Choice.Option("--format", "The form of the report", fallback: "text", [.. CheckReport.Forms.Keys]);
        var strict = new Option<bool>("--warnings-as-errors")
        {
            Description = "Reports warnings as errors, and fails on them",
        };
        var command = new Command("check", "Compiles models without solving them") { paths, settings, format, strict };
        command.SetAction(parsed =>
        {
            var models = Imports.ModelsFor(ModelFiles.At(parsed.GetRequiredValue(paths)));
            var report = Check(models, ModelInput.OptionsFor(parsed.GetValue(settings)));
            var unknownParams = report.Diagnostics.Count(found => found.Number == NameErrors.UnknownParameterNumber);
            var isMisused = report.Errors > 0 && report.Errors == unknownParams;
            if (parsed.GetValue(strict))
                report = report with { Diagnostics = [.. report.Diagnostics.Select(found => found.AsError())] };
            console.Out.WriteLine(CheckReport.Forms[parsed.GetRequiredValue(format)](report));
            return isMisused ? ExitCode.WrongUsage : report.Errors > 0 ? ExitCode.BadInput : ExitCode.Success;
        });
        return command;
    }

    // Models that share a file may each find the same fault in it.
    private static CheckReport Check(IReadOnlyList<string> models, CompileOptions options)
    {
        var diagnostics = models
            .SelectMany(model => CropModel.Compile(model, options).Diagnostics)
            .DistinctBy(found => (ModelFiles.Identity(found.Path), found.Location.Start, found.Number, found.Message));
        return new CheckReport(models, [.. diagnostics]);
    }
}
