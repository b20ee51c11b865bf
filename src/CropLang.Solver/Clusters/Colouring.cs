using System.Collections;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// Proves that a layout leaves no plan. Where every plot must make one of some moves, such as a green manure, those
/// moves are colours, and neighbours need colours that do not clash. The search keeps arc consistency, and takes first
/// the plot with the fewest choices for the failures that it has had a part in.
/// </summary>
internal sealed class Colouring(Job job)
{
    // Each try starts the search afresh with what the last has learnt. Tries grow fast, so the early ones waste little.
    private const double FirstTry = 0.125;
    private const double TryGrowth = 3;

    // The search recurses once for each choice, and must not run out of stack.
    private const int MostDepth = 2000;

    private readonly Problem problem = job.Problem;
    private readonly int[][] neighbours = job.Problem.Conflicts.Neighbours;
    private readonly Pricer pricer = job.NewPricer();
    private readonly double[] failures = [.. job.Problem.Classes.Select(_ => 1.0)];
    private readonly bool[] isBetweenPlots = [.. job.Problem.Model.Conflicts.Select(Subproblem.IsBetweenPlots)];

    // Two sets of choices: of each rotation's longest move, and of its shortest. They are by class, as far as they are
    // known. Like the failures, they serve the next run too.
    private readonly List<HashSet<int>[]> longChoices = [];
    private readonly List<HashSet<int>[]> shortChoices = [];

    // By class, neighbour and own choice: the neighbour's choices that fit beside it.
    private BitArray[][][] fitting = [];
    private Budget budget;

    private bool IsOver => budget.IsSpent || job.Board.Best is not null;

    /// <summary>Tries for as long as there is no plan.</summary>
    public static void Run(Job job)
    {
        var colouring = new Colouring(job);
        var work = FirstTry;
        while (job.Board.Best is null && !job.Budget.IsSpent && !colouring.Run(job.Budget.Within(work)))
            work *= TryGrowth;
    }

    /// <summary>False if the time ran out, so that a longer try might still refute the layout.</summary>
    public bool Run(Budget until)
    {
        budget = until;
        return TryToRefute(longChoices, prefersLong: true) && TryToRefute(shortChoices, prefersLong: false);
    }

    private static List<int> Members(BitArray set)
    {
        WorkClock.Spend(Effort.Item + (Effort.Number * set.Length));
        var members = new List<int>();
        for (var i = 0; i < set.Length; i++)
        {
            if (set[i])
                members.Add(i);
        }

        return members;
    }

    // By own choice: the choices of a neighbour that fit beside it.
    private static BitArray[] Fitting(HashSet<int>[] own, HashSet<int>[] neighbour) =>
        [.. own.Select(rows => new BitArray(Array.ConvertAll(neighbour, theirs => !rows.Overlaps(theirs))))];

    // False if the time ran out.
    private bool TryToRefute(List<HashSet<int>[]> choices, bool prefersLong)
    {
        for (var c = choices.Count; c < neighbours.Length; c++)
        {
            var own = neighbours[c].Length > 0 ? Compulsory(c, prefersLong) : [[]];
            if (own is null)
                return false;
            choices.Add(own);
        }

        BitArray[][] FittingBeside(int c) => [.. neighbours[c].Select(other => Fitting(choices[c], choices[other]))];
        var classes = Enumerable.Range(0, neighbours.Length);
        fitting = [.. classes.Select(FittingBeside).TakeWhile(_ => !IsOver)];
        BitArray[] open = [.. choices.Select(own => new BitArray(own.Length, true))];
        if (!CanColour(open, changed: [.. classes], depth: 0))
            job.Raise(Bound.Infeasible);
        return !IsOver;
    }

    private HashSet<int> RowsBetweenPlots(int plotClass, int move)
    {
        var rows = problem.Conflicts.RowsOf(new Column(plotClass, new Rotation([move])));
        return [.. rows.Where(row => isBetweenPlots[row / problem.Model.Periods])];
    }

    // The conflict rows of each move of a set that no rotation avoids. A plot that can avoid all conflicts has one
    // choice, of no rows. Null if the time runs out.
    private HashSet<int>[]? Compulsory(int plotClass, bool prefersLong)
    {
        var plots = problem.Classes[plotClass];
        HashSet<int>[] rows = [.. Enumerable.Range(0, plots.Use + 1).Select(move => RowsBetweenPlots(plotClass, move))];
        double[] prices = [.. plots.Costs.Select((cost, move) => double.IsFinite(cost) ? rows[move].Count : cost)];
        var chosen = new List<HashSet<int>>();
        while (pricer.Price(plotClass, (_, target) => prices.CopyTo(target)) is (var load, { } rotation))
        {
            if (IsOver)
                return null;
            WorkClock.Spend(Effort.Step * 3 * rows.Length);
            if (load == 0)
                return [[]];

            var candidates = rotation.Moves.Select(move => rows[move]).Where(taken => taken.Count > 0);
            var choice = candidates.MaxBy(taken => prefersLong ? taken.Count : -taken.Count)!;
            chosen.Add(choice);

            // A move that takes up all that a chosen one does is no new choice.
            foreach (var move in Enumerable.Range(0, rows.Length).Where(move => rows[move].IsSupersetOf(choice)))
                prices[move] = double.PositiveInfinity;
        }

        return [.. chosen];
    }

    // True as well if the time or the stack runs out first.
    private bool CanColour(BitArray[] open, HashSet<int> changed, int depth)
    {
        while (!IsOver && depth < MostDepth)
        {
            if (!Propagate(open, changed))
                return false;
            var (plot, size) = open.Select((set, c) => (Plot: c, Size: Members(set).Count))
                .MinBy(pair => pair.Size > 1 ? pair.Size / failures[pair.Plot] : double.PositiveInfinity);
            if (size == 1)
                break;

            var choice = Members(open[plot])[0];
            BitArray[] tried = [.. open];
            tried[plot] = new BitArray(open[plot].Length) { [choice] = true };
            if (CanColour(tried, [plot], depth + 1))
                break;
            open[plot] = new BitArray(open[plot]) { [choice] = false };
            changed = [plot];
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
                WorkClock.Spend(Effort.Item * 4);
                var left = new BitArray(open[other].Length);
                foreach (var choice in Members(open[c]))
                    left.Or(fitting[c][i][choice]);
                if (!left.And(open[other]).HasAnySet())
                {
                    failures[c]++;
                    failures[other]++;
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
