using System.Globalization;

namespace CropLang.Compiler.Formatting;

/// <summary>
/// Lines up one-line blocks that follow each other, so that a list of crops reads as a table, and the comments after
/// code.
/// </summary>
internal static class Columns
{
    private const int IndentWidth = 2;
    private const int CommentGap = 2;

    public static IEnumerable<string> Align(IReadOnlyList<Line> lines)
    {
        var cells = lines.Select(line => line.Cells.Select(cell => cell.ToString()).ToArray()).ToList();
        foreach (var table in Runs(lines.Count, i => cells[i].Length > 1 ? FirstWord(cells[i][0]) : null))
            Pad([.. table.Select(i => cells[i])]);

        var texts = lines
            .Select((line, i) => new string(' ', IndentWidth * line.Indent) + string.Join(" ", cells[i]))
            .ToArray();
        foreach (var run in Runs(lines.Count, i => cells[i].Length > 0 && lines[i].Comment is not null ? "#" : null))
        {
            var width = run.Max(i => WidthOf(texts[i]));
            foreach (var i in run)
                texts[i] = Padded(texts[i], width + CommentGap);
        }

        return texts.Select((text, i) => text + lines[i].Comment);
    }

    // The braces always line up, and then the entries for as long as all rows give the same ones.
    private static void Pad(List<string[]> rows)
    {
        for (var next = 1; rows.Count > 1; next++)
        {
            rows = [.. rows.Where(row => row.Length > next)];
            if (rows.Select(row => FirstWord(row[next])).Distinct().Count() != 1)
                return;
            var width = rows.Max(row => WidthOf(row[next - 1]));
            foreach (var row in rows)
                row[next - 1] = Padded(row[next - 1], width);
        }
    }

    // The stretches of lines that have the same key.
    private static IEnumerable<List<int>> Runs(int count, Func<int, string?> keyOf)
    {
        for (var i = 0; i < count;)
        {
            var (key, run) = (keyOf(i), new List<int>());
            for (; i < count && keyOf(i) == key; i++)
                run.Add(i);
            if (key is not null)
                yield return run;
        }
    }

    private static string FirstWord(string cell) =>
        cell.StartsWith("{", StringComparison.Ordinal) ? "{" : cell.Split(' ', ';')[0];

    private static int WidthOf(string text) => new StringInfo(text).LengthInTextElements;

    private static string Padded(string text, int width) => text + new string(' ', width - WidthOf(text));
}
