using static System.FormattableString;

namespace CropLang.Cli.Checking;

/// <summary>A workflow command that GitHub Actions shows on the line at fault.</summary>
internal static class GitHubAnnotation
{
    public static string Of(Diagnostic diagnostic)
    {
        var file = Escaped(ModelFiles.FromHere(diagnostic.Path))
            .Replace(":", "%3A", StringComparison.Ordinal)
            .Replace(",", "%2C", StringComparison.Ordinal);
        var lines = Invariant($"line={diagnostic.Line},endLine={diagnostic.EndLine}");

        // GitHub takes columns only within one line.
        var columns = diagnostic.EndLine == diagnostic.Line
            ? Invariant($",col={diagnostic.Column},endColumn={diagnostic.EndColumn}")
            : "";
        return $"::{diagnostic.Level} file={file},{lines}{columns},title={diagnostic.Code}"
            + $"::{Escaped(diagnostic.Message)}%0Ahint: {Escaped(diagnostic.Hint)}";
    }

    // A line end in a user's text would begin another command.
    private static string Escaped(string text) =>
        Diagnostic.Printable(text).Replace("%", "%25", StringComparison.Ordinal);
}
