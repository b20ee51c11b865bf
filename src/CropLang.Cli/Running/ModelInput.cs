using System.CommandLine;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Cli.Running;

/// <summary>The model file and the <c>--set</c> words that most commands take.</summary>
internal sealed class ModelInput
{
    private readonly Argument<string> file = PathArgument("FILE", "The .crop file");
    private readonly Option<string[]> settings;

    public ModelInput(Command command, Option<string[]>? settings = null)
    {
        this.settings = settings ?? SetOption();
        command.Add(file);
        command.Add(this.settings);
    }

    public static Argument<string> PathArgument(string name, string description) =>
        RejectingOptions(new Argument<string>(name) { Description = description });

    public static bool LooksLikeOption(string word) => word.StartsWith('-') && !Path.Exists(word);

    /// <summary>The parser would take a misspelt option for a path.</summary>
    public static T RejectingOptions<T>(T argument)
        where T : Argument
    {
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => LooksLikeOption(token.Value)))
                result.AddError($"Unrecognized option '{token.Value}'.");
        });
        return argument;
    }

    public static Option<string[]> SetOption(
        string description = "Overrides a param of the model; may repeat", string form = "NAME=VALUE")
    {
        var option = new Option<string[]>("--set") { Description = description, HelpName = form };
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.IndexOf('=', StringComparison.Ordinal) < 1))
                result.AddError($"--set takes {form}, not '{token.Value}'.");
        });
        return option;
    }

    /// <summary>The last value given for a name counts.</summary>
    public static IEnumerable<(string Name, string Value)> Settings(IEnumerable<string> words) => words
        .Select(word => word.Split('=', 2))
        .GroupBy(pair => pair[0].Trim().Composed())
        .Select(name => (name.Key, name.Last()[1].Trim()));

    public static CompileOptions OptionsFor(IEnumerable<string>? words) =>
        new() { Parameters = Settings(words ?? []).ToDictionary() };

    /// <summary>
    /// Compiles a model.
    /// A <c>--set</c> for no param ends the command: it is a slip on the command line, not in the model.
    /// </summary>
    public static Compilation Compile(string path, CompileOptions options, CancellationToken cancellation)
    {
        var compilation = CropModel.Compile(path, options, cancellation);
        var errors = compilation.Diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error).ToList();
        return errors is [{ Number: NameErrors.UnknownParameterNumber } unknown]
            ? throw new ExitException(ExitCode.WrongUsage, $"--set: {unknown.Message}; {unknown.Hint}")
            : compilation;
    }

    public string PathIn(ParseResult parsed) => parsed.GetRequiredValue(file);

    public IReadOnlyList<string> SettingsIn(ParseResult parsed) => parsed.GetValue(settings) ?? [];

    /// <summary>Compiles the model and shows its diagnostics. With an error, the command ends.</summary>
    public CropModel Compile(ParseResult parsed, CommandConsole console, CancellationToken cancellation = default)
    {
        var (model, diagnostics) = Compile(PathIn(parsed), OptionsFor(SettingsIn(parsed)), cancellation);
        foreach (var diagnostic in diagnostics)
            console.Error.WriteLine(diagnostic);
        return model ?? throw new ExitException(ExitCode.BadInput);
    }
}
