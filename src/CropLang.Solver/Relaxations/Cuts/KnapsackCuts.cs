using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>
/// The extended cover and weight inequalities of Alfandari et al., section 4.3. A row on single plots is a knapsack once
/// its positive terms are complemented: items z = 1 - x of weight a, with capacity (the sum of those a) - demand.
/// The paper prints the demand where this capacity belongs.
/// </summary>
internal static class KnapsackCuts
{
    public static IEnumerable<MoveRow> Separate(CoveringRow row, double[][] weights)
    {
        if (row.Choices.Any(choice => choice.Count != 1))
            yield break;

        // Both heuristics take the items in the order of their values, the fullest first.
        var items = row.Choices.SelectMany((choice, i) => choice.Levels.Select((level, j) =>
            new Item(i, j, Math.Abs(level.Value), level.Value > 0, level.Value > 0 ? 1 - weights[i][j] : weights[i][j])))
            .OrderByDescending(item => Math.Round(item.Value, 6)).ThenByDescending(item => item.Weight).ToList();
        WorkClock.Spend(Effort.Item * 10 * items.Count);

        // A knapsack that is larger by more than its sums can be rounded gives cuts that hold for the true one.
        var rounding = 4 * Tolerances.OfSum(items.Count) * (items.Sum(item => item.Weight) + Math.Abs(row.Demand));
        var capacity = items.Where(item => item.IsComplemented).Sum(item => item.Weight) - row.Demand + rounding;
        var (packed, load) = (0, 0.0);
        while (packed < items.Count && load + items[packed].Weight <= capacity)
            load += items[packed++].Weight;
        if (packed == items.Count || capacity < 0)
            yield break;

        // Beside a full pack, an item displaces at least what it weighs beyond the room that is left.
        var pack = items[..packed].ToHashSet();
        yield return Uncomplement(row, items, item => pack.Contains(item) ? item.Weight : Math.Max(0, item.Weight - (capacity - load)), load);

        // A minimal cover never fits whole, even with heavier items in the place of its own.
        var cover = items[..(packed + 1)].ToHashSet();
        load += items[packed].Weight;
        foreach (var item in items[..(packed + 1)].AsEnumerable().Reverse())
        {
            if (load - item.Weight > capacity && cover.Remove(item))
                load -= item.Weight;
        }

        var heaviest = cover.Max(item => item.Weight);
        yield return Uncomplement(row, items, item => cover.Contains(item) || item.Weight >= heaviest ? 1 : 0, cover.Count - 1);
    }

    // From: the sum of coefficient * z is at most the limit.
    private static MoveRow Uncomplement(CoveringRow row, List<Item> items, Func<Item, double> coefficient, double limit)
    {
        var scale = items.Max(coefficient) is > 0 and var largest ? 1 / largest : 1;
        var values = items.ToDictionary(item => (item.Choice, item.Level), item => (item.IsComplemented ? scale : -scale) * coefficient(item));
        var least = scale * (items.Where(item => item.IsComplemented).Sum(coefficient) - limit);
        return row.Cut((i, j) => values[(i, j)], least - (2 * Tolerances.OfSum(items.Count) * items.Count));
    }

    private readonly record struct Item(int Choice, int Level, double Weight, bool IsComplemented, double Value);
}
