using System.CommandLine;

namespace CropLang.Cli.Commands;

/// <summary>A flag that takes one of a few words.</summary>
internal static class Choice
{
    public static Option<string> Option(string name, string description, string? fallback, params string[] words)
    {
        var option = new Option<string>(name) { Description = description, HelpName = string.Join('|', words), DefaultValueFactory = fallback is null ? null : _ => fallback };
        option.CompletionSources.Add(words);
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => !words.Contains(token.Value)))
                result.AddError($"{name} takes one of {string.Join(", ", words)}, not '{token.Value}'.");
        });
        return option;
    }
}
