namespace CropLang.Compiler.Data;

/// <summary>What the reader of a table knows beforehand, which helps to find its header and its names.</summary>
internal sealed record TableShape
{
    /// <summary>Headings under which the rows' names may stand.</summary>
    public IReadOnlyList<string> NameHeadings { get; init; } = [];

    /// <summary>Other headings that mark a row as the header.</summary>
    public IReadOnlyList<string> Headings { get; init; } = [];

    /// <summary>Whether a heading is known to be that of values, and so not of names.</summary>
    public Func<string, bool> IsValueHeading { get; init; } = _ => false;

    /// <summary>Whether a text is known to name a row, though it may look like a comment.</summary>
    public Func<string, bool> IsRowName { get; init; } = _ => false;

    /// <summary>The first column, unless that cannot hold the names and another says that it does.</summary>
    public int NameColumn(List<string> headings, IEnumerable<string> firstColumn)
    {
        var named = headings.FindIndex(heading => NameHeadings.Contains(heading, LooseNames.Comparer));

        // A lookup table has no fixed heading for its keys, but it may be the only one that is not a crop.
        var last = headings.Count - 1;
        var couldBeLookup = NameHeadings.Count == 0 && headings.Count > 2;
        if (couldBeLookup && headings.Take(last).All(IsValueHeading) && !IsValueHeading(headings[last]))
            return last;

        var seen = new HashSet<string>();
        bool HasGapsOrRepeats() => firstColumn.Any(text => text.Length == 0 || !seen.Add(text));
        return named > 0 && (IsValueHeading(headings[0]) || HasGapsOrRepeats()) ? named : 0;
    }
}
