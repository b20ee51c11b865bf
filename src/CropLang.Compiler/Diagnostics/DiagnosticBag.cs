namespace CropLang.Compiler.Diagnostics;

/// <summary>Abandons the work at hand because something it needs has an error that is already reported.</summary>
internal sealed class AlreadyReportedException : Exception;

/// <summary>Collects diagnostics, one for each code and place.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> items = [];
    private readonly HashSet<(int, Location)> seen = [];

    public bool HasErrors { get; private set; }

    public int Count => items.Count;

    public void Add(Diagnostic diagnostic)
    {
        HasErrors |= diagnostic.Severity == Severity.Error;
        if (seen.Add((diagnostic.Number, diagnostic.Location)))
            items.Add(diagnostic);
    }

    /// <summary>Runs one piece of work so that its failure does not hide the errors of the next.</summary>
    public bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (ModelException error)
        {
            Add(error.Diagnostic);
            return false;
        }
        catch (AlreadyReportedException)
        {
            return false;
        }
    }

    /// <summary>File by file, in reading order; without the first <paramref name="known"/> that were added.</summary>
    public IReadOnlyList<Diagnostic> Sorted(int known = 0) =>
        [.. items.Skip(known).OrderBy(d => d.Path, StringComparer.Ordinal).ThenBy(d => d.Location.Start)];
}
