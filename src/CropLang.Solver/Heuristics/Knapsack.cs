using System.Collections;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

internal static class Knapsack
{
    // A finer table wastes less of the allowance on rounding, and takes longer to fill.
    private const double MostCells = 4e6;
    private const double LeastCapacity = 100;
    private const double MostCapacity = 20_000;

    // Keeps the unit above 0 when there is nothing to spend.
    private const double LeastAllowance = 1e-12;

    // A number of units that is whole but for rounding must not gain or lose one.
    private const double Rounding = 1e-7;

    /// <summary>
    /// The items of the greatest worth within an allowance, by dynamic programming. It is exact if the costs are
    /// multiples of <paramref name="step"/> and the table stays small; otherwise they are rounded up, so the choice
    /// always fits.
    /// </summary>
    public static IEnumerable<int> Choose(
        IReadOnlyList<(double Cost, double Worth)> items, double allowance, double step)
    {
        var mostUnits = Math.Clamp(MostCells / (items.Count + 1), LeastCapacity, MostCapacity);
        var unit = Math.Max(step, Math.Max(allowance, LeastAllowance) / mostUnits);
        var capacity = (int)Math.Floor((Math.Max(0, allowance) / unit) + Rounding);
        int SizeOf(double cost) => (int)Math.Min(capacity + 1, Math.Ceiling((cost / unit) - Rounding));
        int[] sizes = [.. items.Select(item => SizeOf(item.Cost))];
        var taken = Tabulate(items, sizes, capacity);

        var room = capacity;
        for (var i = items.Count - 1; i >= 0; i--)
        {
            if (!taken[i][room])
                continue;
            room -= sizes[i];
            yield return i;
        }
    }

    // By item and room: whether the best choice among the items up to it takes it.
    private static BitArray[] Tabulate(IReadOnlyList<(double Cost, double Worth)> items, int[] sizes, int capacity)
    {
        WorkClock.Spend(Effort.Number * 2 * items.Count * (capacity + 1));
        var best = new double[capacity + 1];
        var taken = new BitArray[items.Count];
        for (var i = 0; i < items.Count; i++)
        {
            var size = sizes[i];
            var worth = items[i].Worth;
            taken[i] = new BitArray(capacity + 1);
            for (var room = capacity; room >= size; room--)
            {
                if (best[room - size] + worth >= best[room])
                {
                    best[room] = best[room - size] + worth;
                    taken[i][room] = true;
                }
            }
        }

        return taken;
    }
}
