using System.Collections;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

internal static class Knapsack
{
    private const double MostCells = 4e6;

    /// <summary>
    /// The items of the greatest worth within a budget, by dynamic programming. It is exact if the costs are multiples of
    /// <paramref name="step"/> and the table stays small; otherwise they are rounded up, so the choice always fits.
    /// </summary>
    public static IEnumerable<int> Choose(IReadOnlyList<(double Cost, double Worth)> items, double budget, double step)
    {
        var unit = Math.Max(step, Math.Max(budget, 1e-12) / Math.Clamp(MostCells / (items.Count + 1), 100, 20_000));
        var capacity = (int)Math.Floor((Math.Max(0, budget) / unit) + 1e-7);
        int[] sizes = [.. items.Select(item => (int)Math.Min(capacity + 1, Math.Ceiling((item.Cost / unit) - 1e-7)))];

        WorkClock.Spend(Effort.Number * 2 * items.Count * (capacity + 1));
        var best = new double[capacity + 1];
        var taken = new BitArray[items.Count];
        for (var i = 0; i < items.Count; i++)
        {
            var (size, worth) = (sizes[i], items[i].Worth);
            taken[i] = new BitArray(capacity + 1);
            for (var room = capacity; room >= size; room--)
            {
                if (best[room - size] + worth >= best[room])
                    (best[room], taken[i][room]) = (best[room - size] + worth, true);
            }
        }

        for (var (i, room) = (items.Count - 1, capacity); i >= 0; i--)
        {
            if (!taken[i][room])
                continue;
            room -= sizes[i];
            yield return i;
        }
    }
}
