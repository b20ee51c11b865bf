using System.CommandLine;

namespace CropLang.Cli.Commands;

/// <summary>A flag that takes one of a few words.</summary>
internal static class Choice
{
    // A long list would push the help of every flag to the right.
    private const int LongestHelpName = 30;

    public static Option<string> Option(string name, string description, string? fallback, params string[] words)
    {
        var isShort = string.Join('|', words).Length <= LongestHelpName;
        var option = new Option<string>(name)
        {
            Description = isShort ? description : $"{description}: {string.Join(", ", words)}",
            HelpName = isShort ? string.Join('|', words) : "NAME",
            DefaultValueFactory = fallback is null ? null : _ => fallback,
        };
        option.CompletionSources.Add(words);
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => !words.Contains(token.Value)))
                result.AddError($"{name} takes one of {string.Join(", ", words)}, not '{token.Value}'.");
        });
        return option;
    }
}
