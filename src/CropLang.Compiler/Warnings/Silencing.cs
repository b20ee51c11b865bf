using System.Text.RegularExpressions;
using CropLang.Compiler.Binding;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;
using CropLang.Compiler.Syntax;
using CropLang.Compiler.Syntax.Generated;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Drops the warnings that a comment such as <c># ignore CROP0601</c> answers. It stands on the line of the warning or
/// on the first line of its statement, or among the comments just above either. For a warning in a table, the statement
/// is the one that reads the table.
/// </summary>
internal sealed class Silencing(IReadOnlyList<StatementSyntax> statements)
{
    private readonly Dictionary<SourceText, Dictionary<int, string>> comments = [];

    public static IReadOnlyList<Diagnostic> Filter(IReadOnlyList<Diagnostic> diagnostics, SourceSet sources)
    {
        var silencing = new Silencing(sources.Statements);
        bool IsSilenced(Diagnostic warning) =>
            silencing.Anchors(warning.Location).Any(at => silencing.Ignores(at, warning.Code));
        return [.. diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error || !IsSilenced(diagnostic))];
    }

    private static bool Reads(StatementSyntax statement, SourceText table)
    {
        var written = statement switch
        {
            CropFileSyntax file => file.Path,
            PlotFileSyntax file => file.Path,
            TableSyntax file => file.Path,
            _ => null,
        };
        if (written is null)
            return false;
        var path = TextFiles.Resolve(statement.Location.Source.Path, written.Value);
        return table.Path.StartsWith(path, StringComparison.Ordinal);
    }

    private static Dictionary<int, string> CommentsByLine(SourceText source) => !source.Text.Contains("CROP")
        ? []
        : Lexing.Tokens(source.Text)
            .Where(token => token.Type == CropLexer.COMMENT)
            .Select(new TokenLocator(new Location(source, 0, source.Text.Length), source.Text).Of)
            .ToDictionary(at => at.Line - 1, at => source.Text.Substring(at.Start, at.Length));

    private IEnumerable<Location> Anchors(Location at)
    {
        var around = statements.LastOrDefault(statement =>
            statement.Location.Source == at.Source && statement.Location.Start <= at.Start);
        return around is not null
            ? [at, around.Location]
            : statements.Where(statement => Reads(statement, at.Source)).Select(statement => statement.Location);
    }

    private bool Ignores(Location at, string code)
    {
        if (!comments.TryGetValue(at.Source, out var byLine))
        {
            byLine = CommentsByLine(at.Source);
            comments[at.Source] = byLine;
        }

        var own = at.Line - 1;
        var above = Enumerable.Range(1, own)
            .Select(up => own - up)
            .TakeWhile(line => at.Source.Line(line).TrimStart().StartsWith("#", StringComparison.Ordinal));
        bool NamesCode(string comment) => Regex.IsMatch(comment, $@"#\s*ignore\s+(CROP\d{{4}}[\s,]+)*{code}\b");
        return above.Prepend(own).Any(line => byLine.TryGetValue(line, out var comment) && NamesCode(comment));
    }
}
