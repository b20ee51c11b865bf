using System.CommandLine;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Cli.Commands;

/// <summary>The model file and the <c>--set</c> words that most commands take.</summary>
internal sealed class ModelInput
{
    private readonly Argument<string> file = PathArgument("FILE", "The .crop file");
    private readonly Option<string[]> settings = SetOption();

    public ModelInput(Command command)
    {
        command.Add(file);
        command.Add(settings);
    }

    public static Argument<string> PathArgument(string name, string description) => RejectingOptions(new Argument<string>(name) { Description = description });

    /// <summary>The parser would take a misspelt option for a path.</summary>
    public static T RejectingOptions<T>(T argument)
        where T : Argument
    {
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith('-') && !Path.Exists(token.Value)))
                result.AddError($"Unrecognized option '{token.Value}'.");
        });
        return argument;
    }

    public static Option<string[]> SetOption()
    {
        var option = new Option<string[]>("--set") { Description = "Overrides a param of the model; may repeat", HelpName = "NAME=VALUE" };
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.IndexOf('=', StringComparison.Ordinal) < 1))
                result.AddError($"--set takes NAME=VALUE, not '{token.Value}'.");
        });
        return option;
    }

    /// <summary>The last value given for a name counts.</summary>
    public static CompileOptions OptionsFor(IEnumerable<string>? words) => new()
    {
        Parameters = (words ?? []).Select(word => word.Split('=', 2)).GroupBy(pair => pair[0].Trim().Normalize()).ToDictionary(name => name.Key, name => name.Last()[1].Trim()),
    };

    /// <summary>Compiles a model and shows its diagnostics. With an error, the command ends.</summary>
    public static CropModel Compile(string path, CompileOptions options, CommandConsole console, CancellationToken cancellation = default)
    {
        var (model, diagnostics) = CropModel.Compile(path, options, cancellation);

        // A --set for no param is a slip on the command line, not in the model.
        if (diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error).ToList() is [{ Number: NameErrors.UnknownParameterNumber } unknown])
            throw new ExitException(ExitCode.WrongUsage, $"--set: {unknown.Message}; {unknown.Hint}");
        foreach (var diagnostic in diagnostics)
            console.Error.WriteLine(diagnostic);
        return model ?? throw new ExitException(ExitCode.BadInput);
    }

    public string PathIn(ParseResult parsed) => parsed.GetRequiredValue(file);

    public IReadOnlyList<string> SettingsIn(ParseResult parsed) => parsed.GetValue(settings) ?? [];

    public CropModel Compile(ParseResult parsed, CommandConsole console, CancellationToken cancellation = default) =>
        Compile(PathIn(parsed), OptionsFor(SettingsIn(parsed)), console, cancellation);
}
