using System.CommandLine;
using CropLang.Cli.Running;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Cli.Commands;

/// <summary>Says what is wrong with a command line.</summary>
internal static class UsageErrors
{
    /// <summary>A misspelt command or flag is reported alone: the parser's other complaints follow from it.</summary>
    public static IEnumerable<string> In(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var commands = command.Subcommands.Select(subcommand => subcommand.Name).ToList();
        var paths = command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        var strays = paths.Concat(parsed.UnmatchedTokens).ToList();
        if (strays.FirstOrDefault(ModelInput.LooksLikeOption)?.Split('=')[0] is { } flag)
        {
            var flags = command.Options.Select(option => option.Name).ToList();
            return [$"there is no flag '{flag}'; {Spelling.Hint(flag, flags, ChooseFrom(flags))}"];
        }

        if (commands.Count == 0)
            return parsed.Errors.Select(error => error.Message).Distinct();
        return strays is [var name, ..]
            ? [$"there is no command '{name}'; {Spelling.Hint(name, commands, ChooseFrom(commands))}"]
            : [$"a command is needed; {ChooseFrom(commands)}"];
    }

    private static string ChooseFrom(List<string> words) => "choose from " + string.Join(", ", words);
}
