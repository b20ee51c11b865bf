using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Small tiles repeated over the whole field. Annealing alone leaves a large field in many patches with costly seams;
/// the best layouts are one pattern, or two side by side.
/// </summary>
internal sealed class TreePatterns
{
    // In cells along a side. The number of tiles grows with its cube.
    private const int LargestTile = 7;

    // Two patterns divide the field in steps of one in so many.
    private const int Shares = 64;

    // Beyond this many classes, cells differ too much for a mix of two tallies to mean anything.
    private const int LargestTally = 64;

    // The score knows nothing of seams, so one of several pairs is drawn. A higher power favours the best more.
    private const int Candidates = 8;
    private const double Greed = 3;

    private readonly Problem problem;
    private readonly List<(int[] Trees, int[] Tally)> patterns;
    private readonly int[] mixedTally;

    public TreePatterns(Problem problem)
    {
        this.problem = problem;
        mixedTally = new int[problem.TallySize];
        var sites = problem.Layout.Sites;
        var draft = new LayoutDraft(problem);
        var tiles = from tree in sites.Select(site => site.Tree).Distinct()
                    from rows in Enumerable.Range(1, LargestTile)
                    from columns in Enumerable.Range(1, LargestTile)
                    from shift in Enumerable.Range(0, columns)
                    select new Tile(tree, rows, columns, shift);
        patterns = [([], [.. draft.Tally])];
        foreach (var tile in tiles)
        {
            WorkClock.Spend(Effort.Step * 2 * sites.Count);
            draft.Load(Enumerable.Range(0, sites.Count).Where(site => IsPlanted(tile, site)));
            if (!patterns.Exists(known => known.Tally.AsSpan().SequenceEqual(draft.Tally)))
                patterns.Add(([.. draft.Trees], [.. draft.Tally]));
        }
    }

    /// <summary>One pattern in the north and another in the south: one of the few pairs that score best.</summary>
    public IEnumerable<int> Mix(Func<int[], double> score, Random random)
    {
        var pairs = from north in Enumerable.Range(0, patterns.Count)
                    from south in Enumerable.Range(0, mixedTally.Length > LargestTally ? 1 : north + 1)
                    select BestPair(north, south, score);
        var ranked = pairs.OrderBy(pair => pair.Score).DistinctBy(pair => pair.Score).Take(Candidates).ToList();
        var chosen = ranked[(int)(ranked.Count * Math.Pow(random.NextDouble(), Greed))];
        if (random.Next(2) == 0)
            chosen = new Pair(chosen.South, chosen.North, Shares - chosen.NorthShare, chosen.Score);
        var border = (long)problem.Layout.Sites.Count * chosen.NorthShare / Shares;
        var northern = patterns[chosen.North].Trees.Where(site => site < border);
        return northern.Concat(patterns[chosen.South].Trees.Where(site => site >= border));
    }

    private bool IsPlanted(Tile tile, int site)
    {
        var (cell, tree, _, _) = problem.Layout.Sites[site];
        var (south, east) = problem.Layout.Cells[cell].Position;
        var shifted = east + (tile.Shift * (south / tile.Rows));
        return tree == tile.Tree && south % tile.Rows == tile.Rows / 2 && shifted % tile.Columns == tile.Columns / 2;
    }

    // The score is convex in the share, so halving finds its least.
    private Pair BestPair(int north, int south, Func<int[], double> score)
    {
        double ScoreAt(int share)
        {
            for (var entry = 0; entry < mixedTally.Length; entry++)
            {
                var ofNorth = (long)share * patterns[north].Tally[entry];
                var ofSouth = (long)(Shares - share) * patterns[south].Tally[entry];
                mixedTally[entry] = (int)((ofNorth + ofSouth + (Shares / 2)) / Shares);
            }

            return score(mixedTally);
        }

        var low = 0;
        var high = Shares;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (ScoreAt(middle) <= ScoreAt(middle + 1))
                high = middle;
            else
                low = middle + 1;
        }

        return new Pair(north, south, low, ScoreAt(low));
    }

    /// <summary>It has one tree, in its middle. Each row of tiles is shifted east against the last.</summary>
    private readonly record struct Tile(Tree Tree, int Rows, int Columns, int Shift);

    private readonly record struct Pair(int North, int South, int NorthShare, double Score);
}
