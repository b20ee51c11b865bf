namespace CropLang.Compiler.Data;

/// <summary>Tells the header from the titles, export details and group names that may stand above it.</summary>
internal static class HeaderRow
{
    private const int RowsToSearch = 30;

    /// <summary>The index of the header, or null if every row is empty.</summary>
    public static int? Find(List<IReadOnlyList<Cell>> rows, TableShape shape)
    {
        var candidates = Enumerable.Range(0, rows.Count).Where(i => Filled(rows[i]) > 0).Take(RowsToSearch).ToList();
        if (candidates.Count == 0)
            return null;

        // A lone cell above a wider table is a title, unless it heads the second of two columns.
        var columns = FilledColumns(rows.Any(row => Filled(row) > 1) ? rows.SkipWhile(row => Filled(row) <= 1) : rows);
        bool NamesAll(int i) => columns.Skip(1).All(column => column < rows[i].Count && !rows[i][column].IsEmpty);
        var untitled = candidates
            .SkipWhile(i => Filled(rows[i]) == 1 && !NamesAll(i))
            .DefaultIfEmpty(candidates[0])
            .ToList();

        // More than a title is passed over only for a row of words that names every column
        // and shows itself to be the header.
        var headings = new HashSet<string>([.. shape.NameHeadings, .. shape.Headings], LooseNames.Comparer);
        int Headings(int i) => rows[i].Count(cell => headings.Contains(cell.Text));
        bool IsWords(int i) => !rows[i].Skip(1).Any(CellNumbers.CouldBeNumber);
        if (Headings(untitled[0]) > 0 && NamesAll(untitled[0]))
            return untitled[0];
        var full = untitled.FindAll(NamesAll);
        var marked = full.FindIndex(i => Headings(i) > 0 && IsWords(i));
        var followsOnlyDetails = marked >= 0 && full.Take(marked).All(i => Filled(rows[i]) <= 2);
        if (followsOnlyDetails && Headings(full[marked]) > Headings(untitled[0]))
            return full[marked];

        bool FollowsGap(int i) => Filled(rows[i - 1]) == 0;
        bool IsHalfEmpty(int i) => 2 * Filled(rows[i]) <= columns.Count;
        var standsApart = full is [> 0 and var first, ..] && (IsWords(first)
            ? FollowsGap(first) || untitled.Exists(i => i > first && !IsWords(i))
            : FollowsGap(first) && untitled.TakeWhile(i => i < first).All(IsHalfEmpty));
        return standsApart && Headings(untitled[0]) == 0 ? full[0] : untitled[0];
    }

    /// <summary>The columns in which any row has something.</summary>
    public static List<int> FilledColumns(IEnumerable<IReadOnlyList<Cell>> rows) => [.. rows
        .SelectMany(row => Enumerable.Range(0, row.Count).Where(i => !row[i].IsEmpty))
        .Distinct()
        .OrderBy(i => i)];

    private static int Filled(IReadOnlyList<Cell> row) => row.Count(cell => !cell.IsEmpty);
}
