using System.CommandLine;
using System.Text;
using CropLang.Cli.Checking;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;

namespace CropLang.Cli.Commands;

internal static class FormatCommand
{
    private enum Outcome
    {
        Unchanged,
        Changed,
        Failed,
    }

    public static Command Create(CommandConsole console)
    {
        var paths = ModelFiles.Argument();
        var check = new Option<bool>("--check") { Description = "Changes nothing, and fails if a file is not formatted" };
        var command = new Command("fmt", "Formats models in place") { paths, check };
        command.SetAction(parsed =>
        {
            var onlyChecks = parsed.GetValue(check);
            var outcomes = ModelFiles.At(parsed.GetRequiredValue(paths)).Select(path => Format(path, onlyChecks, console)).ToList();
            var (changed, failed) = (outcomes.Count(outcome => outcome == Outcome.Changed), outcomes.Count(outcome => outcome == Outcome.Failed));
            console.Out.WriteLine(
                $"{Figures.Count(outcomes.Count, "file")}: {changed} {(onlyChecks ? "to format" : "formatted")}{(failed > 0 ? $", {failed} with errors" : "")}.");
            return failed > 0 || (onlyChecks && changed > 0) ? ExitCode.BadInput : ExitCode.Success;
        });
        return command;
    }

    private static Outcome Format(string path, bool onlyChecks, CommandConsole console)
    {
        var diagnostics = new DiagnosticBag();
        byte[] bytes = [];
        SourceText? source = null;
        diagnostics.Try(() => source = TextFiles.Read(path, Location.Of(path), file => bytes = File.ReadAllBytes(file)));
        if (source is null || Formatter.Format(source, diagnostics) is not { } formatted)
        {
            foreach (var diagnostic in diagnostics.Sorted())
                console.Error.WriteLine(diagnostic);
            return Outcome.Failed;
        }

        if (formatted == source.Text)
            return Outcome.Unchanged;
        if (!onlyChecks && !TrySave(path, bytes, source.Text, formatted, console))
            return Outcome.Failed;
        var line = source.LineAt(source.Text.AsSpan().CommonPrefixLength(formatted)) + 1;
        console.Out.WriteLine(Diagnostic.Printable(onlyChecks ? $"{path}:{line}: not formatted; run crop fmt" : $"{path}: formatted"));
        return Outcome.Changed;
    }

    // The file's encoding is the one that gives its bytes back. What stands around them (a byte order mark, Ctrl-Z) stays.
    private static bool TrySave(string path, byte[] bytes, string text, string formatted, CommandConsole console)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, CodePagesEncodingProvider.Instance.GetEncoding(1252)! })
        {
            var (start, old) = (bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0, encoding.GetBytes(text));
            if (!bytes.AsSpan(start).StartsWith(old) || encoding.GetString(bytes.AsSpan(start + old.Length)).Any(c => c != '\u001A'))
                continue;
            return OutputFile.TryReplace(
                path,
                temporary =>
                {
                    // A copy has the file's permissions, and is as read-only as it is.
                    File.Copy(path, temporary);
                    File.WriteAllBytes(temporary, [.. bytes[..start], .. encoding.GetBytes(formatted), .. bytes[(start + old.Length)..]]);
                },
                console);
        }

        console.Error.WriteLine(Diagnostic.Printable($"crop: '{path}' is left as it was: its encoding could not be kept; save it as UTF-8"));
        return false;
    }
}
