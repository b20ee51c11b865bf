using System.CommandLine;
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
        var check = new Option<bool>("--check")
        {
            Description = "Changes nothing, and fails if a file is not formatted",
        };
        var command = new Command("fmt", "Formats models in place") { paths, check };
        command.SetAction(parsed =>
        {
            var onlyChecks = parsed.GetValue(check);
            var files = ModelFiles.At(parsed.GetRequiredValue(paths));
            var outcomes = files.Select(path => Format(path, onlyChecks, console)).ToList();
            var changed = outcomes.Count(outcome => outcome == Outcome.Changed);
            var failed = outcomes.Count(outcome => outcome == Outcome.Failed);
            var state = onlyChecks ? "to format" : "formatted";
            var failures = failed > 0 ? $", {failed} with errors" : "";
            console.Out.WriteLine($"{Figures.Count(outcomes.Count, "file")}: {changed} {state}{failures}.");
            return failed > 0 || (onlyChecks && changed > 0) ? ExitCode.BadInput : ExitCode.Success;
        });
        return command;
    }

    private static Outcome Format(string path, bool onlyChecks, CommandConsole console)
    {
        var diagnostics = new DiagnosticBag();
        byte[] bytes = [];
        byte[] ReadBytes(string file)
        {
            bytes = TextFiles.FromDisk(file);
            return bytes;
        }

        SourceText? source = null;
        diagnostics.Try(() => source = TextFiles.Read(path, Location.Of(path), ReadBytes, TextFiles.MaxModelBytes));
        if (source is null || Formatter.Format(source, diagnostics) is not { } formatted)
        {
            foreach (var diagnostic in diagnostics.Sorted())
                console.Error.WriteLine(diagnostic);
            return Outcome.Failed;
        }

        if (formatted == source.Text)
            return Outcome.Unchanged;
        if (!onlyChecks && !TrySave(path, bytes, formatted, console))
            return Outcome.Failed;
        var line = source.LineAt(source.Text.AsSpan().CommonPrefixLength(formatted)) + 1;
        var message = onlyChecks ? $"{path}:{line}: not formatted; run crop fmt" : $"{path}: formatted";
        console.Out.WriteLine(Diagnostic.Printable(message));
        return Outcome.Changed;
    }

    private static bool TrySave(string path, byte[] old, string formatted, CommandConsole console)
    {
        // An encoding is told from the bytes, so other bytes could be read as another.
        var (bytes, isKept) = (TextEncodings.EncodeLike(old, formatted), false);
        new DiagnosticBag().Try(() => isKept = TextEncodings.Decode(path, bytes).Text == formatted);
        if (!isKept)
        {
            console.Error.WriteLine(Diagnostic.Printable(
                $"crop: '{path}' is left as it was: its encoding could not be kept; save it as UTF-8"));
        }

        // A copy has the file's permissions, and is as read-only as it is.
        void Write(string temporary)
        {
            File.Copy(path, temporary);
            File.WriteAllBytes(temporary, bytes);
        }

        return isKept && OutputFile.TryReplace(path, Write, console);
    }
}
