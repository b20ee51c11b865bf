using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>Plantings that all add the same to a row: what each adds, and how many a plan can have at most.</summary>
internal readonly record struct KnapsackItem(double Size, int Most);

/// <summary>
/// The convex hull of the whole counts that meet one side of a row. Counting, cover and rounding cuts are all faces of
/// it, so instead of trying each family this finds the face that a point misses most (Boyd's Fenchel cuts), on the
/// items that the point has, and then lifts the others in. Only the whole-numbered tables decide that a cut holds.
/// </summary>
/// <param name="items">Their sizes are positive.</param>
/// <param name="side">What they may add up to at most, or must at least.</param>
/// <param name="isLimit">Whether that is the most.</param>
internal sealed class KnapsackHull(KnapsackItem[] items, double side, bool isLimit)
{
    // Scores are in these parts of the cut's side, so that halves, thirds and so on up to eighths come out exact.
    private const int Parts = 840;

    // A choice that beats the scores by less than this share ends the search: that much is rounding.
    private const double LeastGain = 0.004;
    private const int ChoicesForItem = 5;

    private readonly int sign = isLimit ? 1 : -1;

    // Sums that are rounded by less than the addition cannot make a choice that fits look as if it did not.
    private readonly double room = (isLimit ? side : -side) + (Tolerances.OfSum(8.0 * items.Length) * 4 * side);

    /// <summary>
    /// A score for each item, and the most that a plan scores under a limit or the least under a demand. Null if the
    /// point misses no cut by more than a share of its side.
    /// </summary>
    /// <param name="counts">The point, by item.</param>
    /// <param name="leastMiss">The share.</param>
    public (int[] Scores, int Side)? Separate(double[] counts, double leastMiss)
    {
        int[] support = [.. Enumerable.Range(0, items.Length).Where(j => counts[j] > 0 && CopiesOf(j) > 0)];
        if (support.Length == 0 || DeepestFace(support, counts, leastMiss) is not { } face)
            return null;

        var scores = new int[items.Length];
        var table = new KnapsackTable(2 * Parts, remembers: false);
        foreach (var (j, score) in support.Zip(face))
        {
            scores[j] = (int)Math.Round(Parts * Math.Clamp(score, 0, 1));
            table.Add(j, sign * items[j].Size, scores[j], CopiesOf(j));
        }

        // No item scores more than the parts, so a choice beyond the table has a part in its upper half.
        var best = table.Best(room, isLimit);
        if (best <= 0 || (isLimit && best + scores.Max() > 2 * Parts))
            return null;
        foreach (var j in Enumerable.Range(0, items.Length).Except(support))
        {
            scores[j] = Lifted(table, j, best);
            table.Add(j, sign * items[j].Size, scores[j], CopiesOf(j));
        }

        var miss = sign * (support.Sum(j => scores[j] * counts[j]) - best);
        return miss > leastMiss * best ? (scores, best) : null;
    }

    // More copies than meet a demand by themselves add nothing to a choice.
    private int CopiesOf(int item)
    {
        var fitting = isLimit ? Math.Floor(room / items[item].Size) : Math.Ceiling(side / items[item].Size);
        return (int)Math.Min(items[item].Most, fitting);
    }

    private double[]? DeepestFace(int[] support, double[] counts, double leastMiss)
    {
        var program = new HullProgram([.. support.Select(j => counts[j])], isLimit);
        for (var round = 0; sign * (program.Total - 1) > leastMiss && program.Scores() is { } scores; round++)
        {
            if (BestChoice(support, scores) is not { } choice)
                return null;
            var score = choice.Zip(scores, (copies, each) => copies * each).Sum();
            if (sign * (score - 1) < LeastGain || round == ChoicesForItem * support.Length)
                return score > 0 ? [.. scores.Select(each => each / score)] : null;
            if (!program.Add(choice))
                return null;
        }

        return null;
    }

    // Null if the items cannot meet the demand.
    private double[]? BestChoice(int[] support, double[] scores)
    {
        var unit = Math.Max(GreedyScore(support, scores), LeastGain) / Parts;
        var table = new KnapsackTable(Parts + (Parts / 8), remembers: true);
        foreach (var (i, j) in support.Index())
            table.Add(i, sign * items[j].Size, (int)Math.Round(Math.Clamp(scores[i] / unit, 0, 2 * Parts)), CopiesOf(j));
        return table.Best(room, isLimit) is >= 0 and var best ? table.ChoiceAt(best, support.Length) : null;
    }

    // The items of best value, until they reach the side. No best choice scores more.
    private double GreedyScore(int[] support, double[] scores)
    {
        var left = side;
        var total = 0.0;
        foreach (var (i, j) in support.Index().OrderBy(pair => -sign * scores[pair.Index] / items[pair.Item].Size))
        {
            var copies = Math.Clamp(Math.Ceiling(left / items[j].Size), 0, CopiesOf(j));
            left -= copies * items[j].Size;
            total += copies * scores[i];
        }

        return total;
    }

    // The strongest score that keeps the cut true for every number of copies of one more item.
    private int Lifted(KnapsackTable table, int item, int best)
    {
        var score = isLimit ? best : 0;
        for (var copies = 1; copies <= CopiesOf(item); copies++)
        {
            var rest = table.Best(room - (sign * copies * items[item].Size), isLimit);
            var share = (double)(best - Math.Max(0, rest)) / copies;
            score = isLimit ? Math.Min(score, (int)share) : Math.Max(score, (int)Math.Ceiling(share));
        }

        return score;
    }
}
