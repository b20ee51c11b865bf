using System.CommandLine;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class NewCommand
{
    private const string ModelName = "farm.crop";

    /// <summary>The files of each folder under Starters, by their names as resources.</summary>
    public static ILookup<string, string> Starters { get; } = typeof(NewCommand).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("Starters/", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .ToLookup(name => name.Split('/', '\\')[1]);

    public static Command Create(CommandConsole console)
    {
        var path = ModelInput.PathArgument("PATH", $"The .crop file to write, or a folder for {ModelName}");
        path.DefaultValueFactory = _ => ModelName;
        string[] kinds = [.. Starters.Select(starter => starter.Key)];
        var template = Choice.Option("--template", "The kind of farm to start from", fallback: "rotation", kinds);
        var command = new Command("new", "Writes a starter model") { path, template };
        command.SetAction(parsed =>
        {
            var given = parsed.GetRequiredValue(path);
            var isFile = given.EndsWith(".crop", StringComparison.OrdinalIgnoreCase);
            var model = isFile ? given : Path.Combine(given, ModelName);
            Write(Starters[parsed.GetRequiredValue(template)], model, console);
            var forShell = model.Contains(' ', StringComparison.Ordinal) ? $"\"{model}\"" : model;
            console.Out.WriteLine(Diagnostic.Printable($"Next: crop solve {forShell}"));
            return ExitCode.Success;
        });
        return command;
    }

    private static void Write(IEnumerable<string> resources, string model, CommandConsole console)
    {
        string PathFor(string resource)
        {
            var name = resource.Split('/', '\\')[^1];
            return name == ModelName ? model : Path.Combine(Path.GetDirectoryName(model)!, name);
        }

        var files = resources.ToDictionary(PathFor);
        if (files.Keys.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new ExitException(
                ExitCode.BadInput, $"'{taken}' already exists, so nothing was written; name a new file or folder");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(model))!);
        foreach (var (path, resource) in files)
        {
            using var content = typeof(NewCommand).Assembly.GetManifestResourceStream(resource)!;
            using var file = new FileStream(path, FileMode.CreateNew);
            content.CopyTo(file);
            console.Out.WriteLine(Diagnostic.Printable($"Wrote {path}"));
        }
    }
}
