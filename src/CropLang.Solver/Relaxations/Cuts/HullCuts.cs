using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>
/// Cuts from the <see cref="KnapsackHull"/> of each demand and limit. They count for most where a few plantings fill a
/// row, and that is also where they are quick to find.
/// </summary>
internal sealed class HullCuts(Problem problem)
{
    // With more sizes of planting in a row, or more plantings, it can be filled almost exactly and no cut is deep.
    private const int MostSizes = 16;
    private const int MostPlantings = 24;

    // Lifting takes a pass over a table for each copy of each item.
    private const int MostCopies = 20_000;

    // An inexact relaxation leaves traces of many plantings.
    private const double LeastCount = 2e-3;

    private readonly Dictionary<int, RowItems?> itemsOf = [];

    /// <summary>Each misses its side by more than <paramref name="leastViolation"/> of that side.</summary>
    public IReadOnlyList<MoveRow> Separate(Dictionary<(int Class, int Move), double> flows, double leastViolation)
    {
        var counts = CountsBySize(flows);
        int[] promising = [.. Enumerable.Range(0, counts.Length).Where(row => IsPromising(row, counts[row]))];
        Gather([.. promising.Where(row => !itemsOf.ContainsKey(row))]);
        var cuts = new List<MoveRow>();
        foreach (var row in promising)
        {
            if (itemsOf[row] is not { } own)
                continue;
            double[] point = [.. own.Items.Select(item => counts[row].GetValueOrDefault(item.Size))];
            var leeway = problem.Rows[row].Tolerance;
            if (problem.Lower[row] > leeway)
                cuts.AddRange(Cut(own, point, problem.Lower[row] - leeway, isLimit: false, leastViolation));
            if (problem.Upper[row] is > 0 and < double.PositiveInfinity)
                cuts.AddRange(Cut(own, point, problem.Upper[row] + leeway, isLimit: true, leastViolation));
        }

        return cuts;
    }

    private static MoveRow[] Cut(RowItems row, double[] point, double side, bool isLimit, double leastViolation)
    {
        if (row.Items.Sum(item => Math.Min(item.Most, 1 + (side / item.Size))) > MostCopies)
            return [];
        if (new KnapsackHull(row.Items, side, isLimit).Separate(point, leastViolation) is not var (scores, best))
            return [];

        // In units of a power of two, which keeps the numbers exact.
        var unit = Math.ScaleB(1, -Math.ILogB(Math.Max(1, scores.Max())));
        MoveTerm[] terms =
        [
            .. row.Terms.Zip(scores)
                .Where(pair => pair.Second > 0)
                .SelectMany(pair => pair.First, (pair, term) => term with { Value = unit * pair.Second }),
        ];
        WorkClock.Spend(Effort.Item * terms.Length);
        var cut = new MoveRow(terms, double.NegativeInfinity, double.PositiveInfinity);
        return [isLimit ? cut with { Upper = unit * best } : cut with { Lower = unit * best }];
    }

    private Dictionary<double, double>[] CountsBySize(Dictionary<(int Class, int Move), double> flows)
    {
        Dictionary<double, double>[] counts = [.. problem.Rows.Select(_ => new Dictionary<double, double>())];
        foreach (var ((c, move), flow) in flows)
        {
            var (starts, rows, values) = problem.Classes[c].Terms;
            WorkClock.Spend(Effort.Item * (starts[move + 1] - starts[move]) / 2);
            for (var k = starts[move]; k < starts[move + 1]; k++)
                counts[rows[k]][values[k]] = counts[rows[k]].GetValueOrDefault(values[k]) + flow;
        }

        foreach (var ofRow in counts)
        {
            foreach (var (size, _) in ofRow.Where(pair => pair.Value < LeastCount))
                ofRow.Remove(size);
        }

        return counts;
    }

    private bool IsPromising(int row, Dictionary<double, double> counts) =>
        !problem.IsSoft(row)
        && counts.Count <= MostSizes
        && counts.Values.Sum() <= MostPlantings
        && counts.Values.Any(count => Tolerances.Fractionality(count) > LeastCount);

    private void Gather(int[] wanted)
    {
        if (wanted.Length == 0)
            return;
        var found = new List<MoveTerm>?[problem.Rows.Length];
        Array.ForEach(wanted, row => found[row] = []);
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var (starts, rows, values) = plots.Terms;
            WorkClock.Spend(Effort.Number * rows.Length);
            for (var move = 0; move < plots.Costs.Length; move++)
            {
                for (var k = starts[move]; k < starts[move + 1] && double.IsFinite(plots.Costs[move]); k++)
                    found[rows[k]]?.Add(new MoveTerm(c, move, values[k]));
            }
        }

        foreach (var row in wanted)
            itemsOf[row] = ItemsOf(found[row]!);
    }

    // Null for a row with terms of both signs.
    private RowItems? ItemsOf(List<MoveTerm> terms)
    {
        WorkClock.Spend(Effort.Item * 3 * terms.Count);
        if (terms.Exists(term => term.Value <= 0))
            return null;
        var bySize = terms.GroupBy(term => term.Value).OrderBy(alike => alike.Key).ToList();
        int MostOf(IEnumerable<MoveTerm> alike) =>
            (int)Math.Min(int.MaxValue, alike.GroupBy(term => term.Class, term => term.Move).Sum(MostOfClass));
        return new RowItems(
            [.. bySize.Select(alike => new KnapsackItem(alike.Key, MostOf(alike)))],
            [.. bySize.Select(alike => alike.ToArray())]);
    }

    // Moves that begin in one period exclude each other in any case.
    private double MostOfClass(IGrouping<int, int> moves)
    {
        var plots = problem.Classes[moves.Key];
        int StartOf(int move) => move == plots.Use ? 0 : plots.Graph.Moves[move].Start;
        var starts = moves.DistinctBy(StartOf).Count();
        var onPlot = starts == 1 || plots.AreExclusive([.. moves]) ? 1 : starts;
        return onPlot * (plots.Count ?? double.PositiveInfinity);
    }

    /// <summary>The items of a row, and the moves that each stands for.</summary>
    private sealed record RowItems(KnapsackItem[] Items, MoveTerm[][] Terms);
}
