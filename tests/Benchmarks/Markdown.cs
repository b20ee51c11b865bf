namespace CropLang.Benchmarks;

/// <summary>Tables of results, and their places in docs/performance.md.</summary>
internal static class Markdown
{
    /// <summary>The first <paramref name="words"/> columns are set left, the others right.</summary>
    public static string Table(int words, string[] header, IEnumerable<string[]> rows) => string.Join('\n',
        rows.Prepend([.. header.Select((_, column) => column < words ? "---" : "---:")]).Prepend(header).Select(cells => $"| {string.Join(" | ", cells)} |"));

    /// <summary>A measurement, to about three digits.</summary>
    public static string Rounded(double value) => value.ToString(value >= 100 ? "N0" : value >= 10 ? "F1" : "F2", null);

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Prints a section and, if asked, puts it between the page's two marks of that name.</summary>
    public static void Publish(string section, string text, bool intoDocs)
    {
        Console.WriteLine($"\n{text}\n");
        if (!intoDocs)
            return;
        var path = Repository.PathOf("docs/performance.md");
        var (open, close) = ($"<!-- {section} -->", $"<!-- /{section} -->");
        if (File.ReadAllText(path).Split([open, close], StringSplitOptions.None) is not [var before, _, var after])
            throw new InvalidOperationException($"{path} must have the marks {open} and {close} once.");
        File.WriteAllText(path, $"{before}{open}\n\n{text}\n\n{close}{after}");
    }
}
