using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// The solution of an augmented Lagrangian: for each block, such as a class, a mixture of patterns. A step shifts weight
/// from each block's dearest pattern to its cheapest a few times over, and the prices of the rows follow.
/// </summary>
internal sealed class Mixtures(Problem problem, int blocks, Func<int, double>? stiffening = null)
{
    // Shifts of weight in each step. More of them give better prices for each pricing, and make a step longer.
    private const int Passes = 5;

    private readonly PenalisedRows rows = new(problem, stiffening ?? (_ => 1));
    private readonly List<(Pattern Pattern, double Weight)>[] shares =
        [.. Enumerable.Range(0, blocks).Select(_ => new List<(Pattern, double)>())];

    public IEnumerable<(Pattern Pattern, double Weight)> All =>
        shares.SelectMany(own => own).Where(share => share.Weight > 0);

    public IReadOnlyList<(Pattern Pattern, double Weight)> this[int block] => shares[block];

    public Pattern PatternOf(Column column) => rows.PatternOf(column);

    /// <summary>Starts again from some prices, with every block empty.</summary>
    public void Reset(Multipliers centre)
    {
        rows.Reset(centre);
        Array.ForEach(shares, own => own.Clear());
    }

    public void Add(int block, Pattern pattern, double weight)
    {
        shares[block].Add((pattern, weight));
        rows.Add(pattern, weight);
    }

    /// <summary>Gives the latest pattern of a block what its weights lack of a total.</summary>
    public void FillUp(int block, double total)
    {
        var own = shares[block];
        if (own.Count == 0)
            return;
        var missing = Math.Max(0, total - own.Sum(share => share.Weight));
        own[^1] = (own[^1].Pattern, own[^1].Weight + missing);
        rows.Add(own[^1].Pattern, missing);
    }

    /// <summary>Drops the patterns that have lost their weight, and lets a rotation, if any, take some.</summary>
    public void Admit(int block, int plotClass, Rotation? rotation)
    {
        var own = shares[block];
        own.RemoveAll(share => share.Weight == 0);
        if (rotation is null)
            return;
        var column = new Column(plotClass, rotation);
        if (!own.Exists(share => share.Pattern.Column == column))
            own.Add((rows.PatternOf(column), 0));
    }

    public void Admit(int block, Pattern pattern)
    {
        if (!shares[block].Exists(share => ReferenceEquals(share.Pattern, pattern)))
            shares[block].Add((pattern, 0));
    }

    /// <summary>
    /// Takes a weight of 1 out of a block for good: it stays in the rows, wholly on one of its patterns.
    /// </summary>
    public void Fix(int block, Pattern pattern)
    {
        rows.Add(pattern, 1);
        var left = 1.0;
        var own = shares[block];
        bool IsChosen(int place) => ReferenceEquals(own[place].Pattern, pattern);
        foreach (var i in Enumerable.Range(0, own.Count).OrderByDescending(IsChosen))
        {
            var taken = Math.Min(left, own[i].Weight);
            rows.Add(own[i].Pattern, -taken);
            own[i] = (own[i].Pattern, own[i].Weight - taken);
            left -= taken;
        }
    }

    /// <summary>Shifts the weights, and writes the prices that result.</summary>
    public void Step(Multipliers prices)
    {
        for (var pass = 0; pass < Passes; pass++)
            Array.ForEach(shares, Balance);
        rows.CopyPrices(prices);
    }

    /// <inheritdoc cref="PenalisedRows.Recentre"/>
    public void Recentre() => rows.Recentre();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(List<(Pattern Pattern, double Weight)> mixture)
    {
        var own = CollectionsMarshal.AsSpan(mixture);
        if (own.Length < 2)
            return;
        var cheapest = 0;
        var dearest = 0;
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        for (var i = 0; i < own.Length; i++)
        {
            var cost = rows.ReducedCost(own[i].Pattern);
            if (cost < least)
            {
                cheapest = i;
                least = cost;
            }

            if (cost > most && own[i].Weight > 0)
            {
                dearest = i;
                most = cost;
            }
        }

        if (most <= least)
            return;
        WorkClock.Spend(Effort.Number * (own.Length + 8) * own[dearest].Pattern.Rows.Length);
        var weight = rows.Shift(own[dearest].Pattern, own[cheapest].Pattern, most - least, own[dearest].Weight);
        own[dearest].Weight -= weight;
        own[cheapest].Weight += weight;
    }
}
