namespace CropLang.Compiler.Diagnostics;

/// <summary>"Did you mean": letter case first, then edit distance.</summary>
internal static class Spelling
{
    // A near name differs by one edit in so many letters, and by a few at most; beyond that a hint is only a guess.
    private const int LettersPerEdit = 3;
    private const int MostEdits = 3;

    public static string Hint(string word, IEnumerable<string> known, string otherwise) =>
        Nearest(word, known) is { } nearest ? $"did you mean '{nearest}'?" : otherwise;

    private static string? Nearest(string word, IEnumerable<string> known)
    {
        var allowed = Math.Min(MostEdits, word.Length / LettersPerEdit);
        return known
            .Where(candidate => candidate != word && Math.Abs(candidate.Length - word.Length) <= allowed)
            .Select(candidate => (candidate, distance: Distance(word.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(pair => pair.distance <= allowed)
            .OrderBy(pair => pair.distance)
            .Select(pair => pair.candidate)
            .FirstOrDefault();
    }

    // Insertions, deletions, substitutions and swaps of two neighbouring letters.
    public static int Distance(string a, string b)
    {
        int[] before = [], above = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            var row = new int[b.Length + 1];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], before[j - 2] + 1);
            }

            (before, above) = (above, row);
        }

        return above[b.Length];
    }
}
