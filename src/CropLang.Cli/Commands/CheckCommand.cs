using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(CommandConsole console)
    {
        var paths = ModelInput.RejectingOptions(new Argument<string[]>("PATH") { Description = ".crop files, or folders to search for them", Arity = ArgumentArity.OneOrMore });
        var settings = ModelInput.SetOption();
        var format = Choice.Option("--format", "The form of the report", fallback: "text", "text");
        var strict = new Option<bool>("--warnings-as-errors") { Description = "Fails on warnings too" };
        var command = new Command("check", "Compiles models without solving them") { paths, settings, format, strict };
        command.SetAction(parsed => Run([.. parsed.GetRequiredValue(paths).SelectMany(ModelsAt).Distinct()], ModelInput.OptionsFor(parsed.GetValue(settings)), parsed.GetValue(strict), console));
        return command;
    }

    private static IEnumerable<string> ModelsAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        var found = Directory.GetFiles(path, "*.crop", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 32 });
        return found.Length > 0 ? found.Order(StringComparer.Ordinal) : throw new ExitException(ExitCode.BadInput, $"there is no .crop file in '{path}'");
    }

    private static int Run(IReadOnlyList<string> files, CompileOptions options, bool isStrict, CommandConsole console)
    {
        var reports = files.Select(file =>
        {
            var read = new List<string>();
            var compilation = CropModel.Compile(file, options with { ReadFile = path => { read.Add(Path.GetFullPath(path)); return options.ReadFile(path); } });
            return (Read: read, compilation.Diagnostics);
        }).ToList();

        // A file that another imports need not be a whole model: it is checked as part of that one.
        var imported = reports.SelectMany(report => report.Read.Skip(1).Where(path => path != report.Read[0])).ToHashSet();
        var roots = reports.Where(report => report.Read.Count == 0 || !imported.Contains(report.Read[0])).ToList();
        var covered = roots.SelectMany(report => report.Read).ToHashSet();
        roots.AddRange(reports.Where(report => report.Read.Count > 0 && !covered.Contains(report.Read[0])));

        var diagnostics = roots.SelectMany(report => report.Diagnostics).DistinctBy(diagnostic => diagnostic.ToString()).ToList();
        foreach (var diagnostic in diagnostics)
            console.Out.WriteLine(diagnostic + Environment.NewLine);

        var errors = diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);
        console.Out.WriteLine($"Checked {Figures.Count(roots.Count, "model")}: {Figures.Count(errors, "error")}, {Figures.Count(diagnostics.Count - errors, "warning")}.");
        if (errors > 0 && errors == diagnostics.Count(diagnostic => diagnostic.Number == NameErrors.UnknownParameterNumber))
            return ExitCode.WrongUsage;
        return (isStrict ? diagnostics.Count : errors) > 0 ? ExitCode.BadInput : ExitCode.Success;
    }
}
