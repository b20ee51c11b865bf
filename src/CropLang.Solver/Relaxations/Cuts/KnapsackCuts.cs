using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>
/// The extended cover and weight inequalities of Alfandari et al., section 4.3. A row on single plots is a knapsack
/// once its positive terms are complemented: items z = 1 - x of weight a, with capacity (the sum of those a) - demand.
/// The paper prints the demand where this capacity belongs.
/// </summary>
internal static class KnapsackCuts
{
    // Items that are as full to so many digits count as equal, so that their weights order them and not noise.
    private const int FillDigits = 6;

    /// <summary><paramref name="plots"/> is the solution to cut off, by choice and level.</summary>
    public static IEnumerable<MoveRow> Separate(CoveringRow row, double[][] plots)
    {
        if (row.Choices.Any(choice => choice.Count != 1))
            yield break;

        // Both heuristics take the fullest items first.
        var items = ItemsOf(row, plots)
            .OrderByDescending(item => Math.Round(item.Fill, FillDigits))
            .ThenByDescending(item => item.Weight)
            .ToList();
        WorkClock.Spend(Effort.Item * 10 * items.Count);

        // A knapsack that is larger by more than its sums can be rounded gives cuts that hold for the true one.
        var rounding = 4 * Tolerances.OfSum(items.Count) * (items.Sum(item => item.Weight) + Math.Abs(row.Demand));
        var capacity = items.Where(item => item.IsComplemented).Sum(item => item.Weight) - row.Demand + rounding;
        var packed = 0;
        var load = 0.0;
        while (packed < items.Count && load + items[packed].Weight <= capacity)
        {
            load += items[packed].Weight;
            packed++;
        }

        if (packed == items.Count || capacity < 0)
            yield break;

        // Beside a full pack, an item displaces at least what it weighs beyond the room that is left.
        var pack = items[..packed].ToHashSet();
        var room = capacity - load;
        double Displaced(Item item) => pack.Contains(item) ? item.Weight : Math.Max(0, item.Weight - room);
        yield return Uncomplement(row, items, Displaced, load);

        // A minimal cover never fits whole, even with heavier items in the place of its own.
        var cover = MinimalCover(items[..(packed + 1)], load + items[packed].Weight, capacity);
        var heaviest = cover.Max(item => item.Weight);
        double Counted(Item item) => cover.Contains(item) || item.Weight >= heaviest ? 1 : 0;
        yield return Uncomplement(row, items, Counted, cover.Count - 1);
    }

    private static IEnumerable<Item> ItemsOf(CoveringRow row, double[][] plots)
    {
        foreach (var (i, choice) in row.Choices.Index())
        {
            foreach (var (j, level) in choice.Levels.Index())
            {
                var isComplemented = level.Value > 0;
                var fill = isComplemented ? 1 - plots[i][j] : plots[i][j];
                yield return new Item(i, j, Math.Abs(level.Value), isComplemented, fill);
            }
        }
    }

    // Drops the emptiest of some items that are too heavy together, for as long as the others still are.
    private static HashSet<Item> MinimalCover(List<Item> items, double load, double capacity)
    {
        var cover = items.ToHashSet();
        foreach (var item in Enumerable.Reverse(items))
        {
            if (load - item.Weight > capacity)
            {
                cover.Remove(item);
                load -= item.Weight;
            }
        }

        return cover;
    }

    // From: the sum of coefficient * z is at most the limit.
    private static MoveRow Uncomplement(CoveringRow row, List<Item> items, Func<Item, double> coefficient, double limit)
    {
        var largest = items.Max(coefficient);
        var scale = largest > 0 ? 1 / largest : 1;
        var values = items.ToDictionary(
            item => (item.Choice, item.Level),
            item => (item.IsComplemented ? scale : -scale) * coefficient(item));
        var least = scale * (items.Where(item => item.IsComplemented).Sum(coefficient) - limit);
        return row.Cut((i, j) => values[(i, j)], least - (2 * Tolerances.OfSum(items.Count) * items.Count));
    }

    /// <summary>A level of a choice. Its fill is its z in the solution to cut off.</summary>
    private readonly record struct Item(int Choice, int Level, double Weight, bool IsComplemented, double Fill);
}
