namespace CropLang.Benchmarks.Versus;

/// <summary>Prints a line for each row as soon as both binaries have solved it, and then a summary.</summary>
internal static class VersusReport
{
    /// <summary>Whether no row is flagged.</summary>
    public static async Task<bool> RunAsync(List<ExpectedRow> rows, CropBinary old, CropBinary current, double seconds)
    {
        var width = rows.Max(row => row.Name.Length);
        var columns = $"{"objective",13} {"bound",13} {"time",8}";
        Console.WriteLine($"{"case".PadRight(width)} | {"old",-10} {columns} | {"new",-10} {columns} |");
        var comparisons = new List<Comparison>();
        foreach (var row in rows)
        {
            var both = new Comparison(row.Known, await old.SolveAsync(row, seconds), await current.SolveAsync(row, seconds));
            comparisons.Add(both);
            var findings = string.Join(", ", both.Faults.Concat(both.Gains));
            Console.WriteLine($"{row.Name.PadRight(width)} | {both.Old} | {both.New} | {findings}".TrimEnd());
        }

        WriteSummary(comparisons);
        return comparisons.TrueForAll(both => both.Faults.Count == 0);
    }

    private static void WriteSummary(List<Comparison> all)
    {
        Console.WriteLine($"\nFlagged: {all.Count(both => both.Faults.Count > 0)} of {all.Count}");
        var findings = all.SelectMany(both => both.Faults).Concat(all.SelectMany(both => both.Gains));
        foreach (var (finding, count) in findings.CountBy(name => name))
            Console.WriteLine($"  {finding}: {count}");
        Console.WriteLine($"Proven: old {all.Count(both => both.Old.IsProven)}, new {all.Count(both => both.New.IsProven)}");
        Console.WriteLine($"Seconds: old {all.Sum(both => both.Old.Seconds):0.0}, new {all.Sum(both => both.New.Seconds):0.0}");

        var ratios = all.Where(both => both.Old.IsProven && both.New.IsProven)
            .Select(both => both.New.Seconds / both.Old.Seconds).ToList();
        if (ratios.Count > 0)
            Console.WriteLine($"Time to a proof, new over old, in geometric mean: {Markdown.GeometricMean(ratios):0.00}");
    }
}
