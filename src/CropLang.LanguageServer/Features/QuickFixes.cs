using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Features;

/// <summary>Carries out the compiler's hints, where a hint says exactly what to write.</summary>
internal static partial class QuickFixes
{
    private const string UnknownName = "CROP0201";

    public static IEnumerable<Lsp.CodeAction> In(
        Document document, Lsp.Range range, IEnumerable<Diagnostic> diagnostics, FileView files) =>
        from diagnostic in diagnostics
        where Paths.AreSame(diagnostic.Path, document.Path)
        let at = diagnostic.Location.ToRange()
        where at.Start <= range.End && range.Start <= at.End
        from fix in Of(diagnostic)
        select new Lsp.CodeAction
        {
            Title = fix.Title,
            Kind = Lsp.CodeActionKind.QuickFix,
            IsPreferred = fix.IsPreferred,
            Diagnostics = new(DiagnosticPublisher.Convert(diagnostic)),
            Edit = new[] { (fix.At, fix.Text) }.ToEdit(files),
        };

    private static IEnumerable<Fix> Of(Diagnostic diagnostic)
    {
        var at = diagnostic.Location;
        var inData = Paths.IsData(at.Source.Path);
        if (Suggestion().Match(diagnostic.Hint) is { Success: true } suggestion && Misspelt(diagnostic) is { } word)
        {
            var meant = suggestion.Groups[1].Value;
            var text = word.Written.StartsWith('"') ? $"\"{meant}\""
                : inData || IsOperator(word) ? meant
                : TokenFile.Spell(meant);
            yield return new Fix($"Change to '{meant}'", word, text, IsPreferred: true);
        }

        if (diagnostic.Code == UnknownName && !inData)
        {
            var quoted = $"\"{at.Written.Trim('`')}\"";
            yield return new Fix($"Write it as the text {quoted}", at, quoted);
        }

        if (diagnostic.Severity == Severity.Warning && !inData)
        {
            var indent = string.Concat(at.Source.Line(at.Line - 1).TakeWhile(char.IsWhiteSpace));
            var lineStart = new Location(at.Source, at.Source.StartOf(at.Line - 1), 0);
            yield return new Fix($"Ignore {diagnostic.Code} here", lineStart, $"{indent}# ignore {diagnostic.Code}\n");
        }

        // Only where the model as a whole lacks something: a line that a block lacks has no one right place.
        if (at.Length == 0 && MissingLine().Match(diagnostic.Hint) is { Success: true } missing)
            yield return new Fix($"Add: {missing.Groups[1].Value}", at, missing.Groups[1].Value + "\n");
    }

    private static bool IsOperator(Location word) => !word.Written.Any(c => char.IsLetterOrDigit(c) || c == '_');

    // The word that the message quotes, within what the diagnostic marks.
    private static Location? Misspelt(Diagnostic diagnostic)
    {
        var at = diagnostic.Location;
        foreach (var word in Quoted().Matches(diagnostic.Message).Select(match => match.Groups[2].Value))
        {
            if (at.Written.Trim('`', '"').Composed() == word)
                return at;
            if (Regex.Match(at.Written, $@"(?<![\w]){Regex.Escape(word)}(?![\w])") is { Success: true } found)
                return at.Part(found.Index, found.Length);
        }

        return null;
    }

    [GeneratedRegex(@"^(?:did you mean|name it|write|compare with) '([^']+)'(?:[?;]|$)")]
    private static partial Regex Suggestion();

    [GeneratedRegex("""(['"])(.+?)\1""")]
    private static partial Regex Quoted();

    [GeneratedRegex("^add a line such as: (.+)$")]
    private static partial Regex MissingLine();

    private sealed record Fix(string Title, Location At, string Text, bool IsPreferred = false);
}
