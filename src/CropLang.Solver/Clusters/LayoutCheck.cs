using System.Collections;
using CropLang.Solver.Core;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// Proves that a layout leaves no plan. Where every plot must make one of some moves, such as a green manure, those moves
/// are colours, and neighbours need colours that do not clash. The search keeps arc consistency, and takes first the plot
/// with the fewest choices for the failures that it has had a part in.
/// </summary>
internal sealed class LayoutCheck(Job job)
{
    private readonly Problem problem = job.Problem;
    private readonly int[][] neighbours = job.Problem.Conflicts.Neighbours;
    private readonly Pricer pricer = job.NewPricer();
    private readonly double[] failures = [.. job.Problem.Classes.Select(_ => 1.0)];

    // By class, neighbour and own choice: the neighbour's choices that fit beside it.
    private BitArray[][][] fitting = [];
    private Deadline deadline;

    /// <summary>False if the time ran out, so that a longer try might still refute the layout.</summary>
    public bool Run(Deadline until)
    {
        deadline = until;

        // Each try gives every plot another compulsory set: first that of its longest moves, then those that hold its shortest.
        foreach (var sign in new[] { 1, -1 })
        {
            HashSet<int>[][] choices = [.. Enumerable.Range(0, neighbours.Length).Select(c => neighbours[c].Length > 0 && !deadline.HasPassed ? Compulsory(c, sign) : [[]])];
            fitting = [.. neighbours.Select((beside, c) => beside.Select(other => choices[c]
                .Select(rows => new BitArray(choices[other].Select(theirs => deadline.HasPassed || !rows.Overlaps(theirs)).ToArray())).ToArray()).ToArray())];
            if (!CanColour([.. choices.Select(own => new BitArray(own.Length, true))], [.. Enumerable.Range(0, neighbours.Length)], 0))
                job.Board.Raise(double.PositiveInfinity);
            if (deadline.HasPassed)
                return false;
        }

        return true;
    }

    private static IEnumerable<int> Members(BitArray set) => Enumerable.Range(0, set.Length).Where(set.Get);

    // The conflict rows of each move of a set that no rotation avoids. A plot that can avoid all conflicts has one choice, of no rows.
    private HashSet<int>[] Compulsory(int plotClass, int sign)
    {
        var (plots, periods) = (problem.Classes[plotClass], problem.Model.Periods);
        HashSet<int>[] rows = [.. Enumerable.Range(0, plots.Use + 1).Select(move =>
            problem.Conflicts.RowsOf(new Column(plotClass, new Rotation([move]))).Where(row => problem.Model.Conflicts[row / periods].IsBetweenPlots()).ToHashSet())];
        double[] prices = [.. plots.Costs.Select((cost, move) => double.IsFinite(cost) ? rows[move].Count : cost)];
        var chosen = new List<HashSet<int>>();
        while (pricer.Price(plotClass, (_, target) => prices.CopyTo(target)) is { Rotation: { } rotation, Value: var load })
        {
            if (load == 0 || deadline.HasPassed)
                return [[]];

            // A move that takes up all that a chosen one does is no new choice.
            chosen.Add(rotation.Moves.Select(move => rows[move]).Where(taken => taken.Count > 0).MaxBy(taken => sign * taken.Count)!);
            foreach (var move in Enumerable.Range(0, rows.Length).Where(move => rows[move].IsSupersetOf(chosen[^1])))
                prices[move] = double.PositiveInfinity;
        }

        return [.. chosen];
    }

    // True as well if the time or the stack runs out first.
    private bool CanColour(BitArray[] open, HashSet<int> changed, int depth)
    {
        const int MostDepth = 2000;
        while (!deadline.HasPassed && depth < MostDepth)
        {
            if (!Propagate(open, changed))
                return false;
            var (plot, size) = open.Select((set, c) => (c, Size: Members(set).Count())).MinBy(pair => pair.Size > 1 ? pair.Size / failures[pair.c] : double.PositiveInfinity);
            if (size == 1)
                break;

            var choice = Members(open[plot]).First();
            BitArray[] tried = [.. open];
            tried[plot] = new BitArray(open[plot].Length) { [choice] = true };
            if (CanColour(tried, [plot], depth + 1))
                break;
            (open[plot], changed) = (new BitArray(open[plot]) { [choice] = false }, [plot]);
        }

        return true;
    }

    // Replaces the sets that it narrows, which the callers further up still hold.
    private bool Propagate(BitArray[] open, HashSet<int> changed)
    {
        while (changed.Count > 0)
        {
            var c = changed.First();
            changed.Remove(c);
            foreach (var (i, other) in neighbours[c].Index())
            {
                var left = new BitArray(open[other].Length);
                foreach (var choice in Members(open[c]))
                    left.Or(fitting[c][i][choice]);
                if (!left.And(open[other]).HasAnySet())
                {
                    (failures[c], failures[other]) = (failures[c] + 1, failures[other] + 1);
                    return false;
                }

                if (new BitArray(left).Xor(open[other]).HasAnySet())
                {
                    open[other] = left;
                    changed.Add(other);
                }
            }
        }

        return true;
    }
}
