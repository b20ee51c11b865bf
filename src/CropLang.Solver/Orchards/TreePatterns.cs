using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Small tiles repeated over the whole field. Annealing alone leaves a large field in many patches with costly seams;
/// the best layouts are one pattern, or two side by side.
/// </summary>
internal sealed class TreePatterns
{
    private const int LargestTile = 7;
    private const int Shares = 64;

    // Beyond this many classes, cells differ too much for a mix of two tallies to mean anything.
    private const int LargestTally = 64;

    private readonly Problem problem;
    private readonly List<(int[] Trees, int[] Tally)> patterns;

    public TreePatterns(Problem problem)
    {
        this.problem = problem;
        var (layout, draft) = (problem.Layout, new LayoutDraft(problem));
        var tiles = from tree in layout.Sites.Select(site => site.Tree).Distinct()
                    from rows in Enumerable.Range(1, LargestTile)
                    from columns in Enumerable.Range(1, LargestTile)
                    from shift in Enumerable.Range(0, columns)
                    select (tree, rows, columns, shift);
        patterns = [([], [.. draft.Tally])];
        foreach (var (tree, rows, columns, shift) in tiles)
        {
            WorkClock.Spend(Effort.Step * 2 * layout.Sites.Count);

            // One tree in each tile, and each row of tiles shifted against the last.
            draft.Load(Enumerable.Range(0, layout.Sites.Count).Where(site => layout.Sites[site].Tree == tree && layout.Cells[layout.Sites[site].Cell].Position is var (south, east)
                && south % rows == rows / 2 && (east + (shift * (south / rows))) % columns == columns / 2));
            if (!patterns.Exists(known => known.Tally.AsSpan().SequenceEqual(draft.Tally)))
                patterns.Add(([.. draft.Trees], [.. draft.Tally]));
        }
    }

    /// <summary>One pattern in the north and another in the south: one of the few pairs that score best.</summary>
    public IEnumerable<int> Mix(Func<int[], double> score, Random random)
    {
        var mixed = new int[problem.TallySize];
        double Score(int north, int south, int share)
        {
            for (var k = 0; k < mixed.Length; k++)
                mixed[k] = (int)((((long)share * patterns[north].Tally[k]) + ((long)(Shares - share) * patterns[south].Tally[k]) + (Shares / 2)) / Shares);
            return score(mixed);
        }

        // The score is convex in the share.
        (int North, int South, int Share, double Score) Best(int north, int south)
        {
            var (low, high) = (0, Shares);
            while (low < high)
                (low, high) = (low + high) / 2 is var middle && Score(north, south, middle) <= Score(north, south, middle + 1) ? (low, middle) : (middle + 1, high);
            return (north, south, low, Score(north, south, low));
        }

        var pairs = Enumerable.Range(0, patterns.Count).SelectMany(north => Enumerable.Range(0, mixed.Length > LargestTally ? 1 : north + 1).Select(south => Best(north, south)));
        var ranked = pairs.OrderBy(pair => pair.Score).DistinctBy(pair => pair.Score).Take(8).ToList();
        var (first, second, part, _) = ranked[(int)(ranked.Count * Math.Pow(random.NextDouble(), 3))];
        if (random.Next(2) == 0)
            (first, second, part) = (second, first, Shares - part);
        var border = (long)problem.Layout.Sites.Count * part / Shares;
        return patterns[first].Trees.Where(site => site < border).Concat(patterns[second].Trees.Where(site => site >= border));
    }
}
