using System.Runtime.CompilerServices;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>
/// For each whole score up to a limit, the least weight of some items that have just that score together. Weights are
/// positive under a limit, and negative under a demand, where the lightest choice gives the most.
/// </summary>
internal sealed class KnapsackTable
{
    private readonly double[] lightest;

    // For walking back: each bundle of copies of an item, and the scores at which it made the table lighter.
    private readonly List<(int Item, int Copies, int Score, bool[] IsTaken)>? bundles;

    public KnapsackTable(int mostScore, bool remembers)
    {
        lightest = new double[mostScore + 1];
        Array.Fill(lightest, double.PositiveInfinity);
        lightest[0] = 0;
        bundles = remembers ? [] : null;
    }

    /// <summary>Bundles of 1, 2, 4, ... copies make up any number of them.</summary>
    public void Add(int item, double weight, int score, int copies)
    {
        for (var size = 1; copies > 0; size *= 2)
        {
            var count = Math.Min(size, copies);
            if ((long)count * score < lightest.Length)
                AddBundle(item, count, count * weight, count * score);
            copies -= count;
        }
    }

    /// <summary>
    /// The highest score, or the lowest, of the choices that weigh no more than this. -1 if none does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Best(double room, bool isHighest)
    {
        WorkClock.Spend(Effort.Number * lightest.Length / 4);
        for (var i = 0; i < lightest.Length; i++)
        {
            var score = isHighest ? lightest.Length - 1 - i : i;
            if (lightest[score] <= room)
                return score;
        }

        return -1;
    }

    /// <summary>By item: its copies in the lightest choice with a score. The table must remember.</summary>
    public double[] ChoiceAt(int score, int items)
    {
        var copies = new double[items];
        for (var i = bundles!.Count - 1; i >= 0; i--)
        {
            if (!bundles[i].IsTaken[score])
                continue;
            copies[bundles[i].Item] += bundles[i].Copies;
            score -= bundles[i].Score;
        }

        return copies;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBundle(int item, int copies, double weight, int score)
    {
        var table = lightest;
        WorkClock.Spend(Effort.Number * table.Length);
        if (bundles is null)
        {
            for (var total = table.Length - 1; total >= score; total--)
                table[total] = double.MinNative(table[total], table[total - score] + weight);
            return;
        }

        var isTaken = new bool[table.Length];
        for (var total = table.Length - 1; total >= score; total--)
        {
            var with = table[total - score] + weight;
            isTaken[total] = with < table[total];
            table[total] = double.MinNative(table[total], with);
        }

        bundles.Add((item, copies, score, isTaken));
    }
}
