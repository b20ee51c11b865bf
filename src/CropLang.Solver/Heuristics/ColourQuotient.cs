using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// A restriction in which all plots of one colour take the same rotation, neighbours having different colours. A grid
/// becomes two plots, and its solution is a pattern for the whole field, which changing a few plots at a time never
/// finds.
/// </summary>
internal sealed class ColourQuotient
{
    // The restriction is tiny, so its best pattern comes soon or never.
    private const double Work = 1;

    // Shares of the work that is left. Nothing can start without a plan, and the multipliers step best towards a good
    // one. The rest goes to the searches, in turns short enough that each gets several.
    private const double FirstPlanShare = 0.5;
    private const double DescentShare = 0.05;
    private const double MultipliersShare = 0.3;
    private const double Turn = Work / 10;

    // A restriction that is not so many times smaller is hardly easier than the problem.
    private const int LeastShrinkage = 2;

    private readonly Problem whole;
    private readonly Problem quotient;

    // By class of the quotient: the classes that it stands for.
    private readonly int[][] members;

    private ColourQuotient(Problem whole)
    {
        this.whole = whole;
        members = Groups();
        var groupOf = new int[whole.Classes.Length];
        foreach (var (group, classes) in members.Index())
        {
            foreach (var c in classes)
                groupOf[c] = group;
        }

        var conflicts = whole.Model.Conflicts
            .Select(conflict => Regroup(conflict, groupOf))
            .DistinctBy(conflict => conflict.Occupants, ArrayComparer<Occupant>.Instance);
        quotient = new Problem(whole.Model with { Classes = [.. members.Select(Merge)], Conflicts = [.. conflicts] });
    }

    public static bool AppliesTo(Problem problem) =>
        problem is { HasNeighbours: true, HasTrees: false, HasUnlimitedClass: false };

    /// <summary>Offers what a short search of the restriction finds, if it is much smaller than the problem.</summary>
    public static void Search(Job job)
    {
        var restriction = new ColourQuotient(job.Problem);
        if (!job.IsLarge(job.Problem.Classes.Length, LeastShrinkage * restriction.members.Length))
            return;
        job.Solve(restriction.quotient, job.Budget.Within(Work), SearchPatterns, board =>
        {
            if (board.Best is { } best && best.Cost < job.Board.BestCost)
                job.Offer([.. best.Columns.SelectMany(restriction.Expand)]);
        });
    }

    private static void SearchPatterns(Job small)
    {
        new FirstPlanSearch(small).Run(small.Budget.Share(FirstPlanShare));
        var rebuilding = RuinAndRecreate.WithDealer(small);
        var repricing = new WeightedSearch(small, small.NewRandom());
        rebuilding.Run(small.Budget.Share(DescentShare));
        new VolumeAlgorithm(small).Run(small.Budget.Share(MultipliersShare));
        Action<Budget>[] searches = [rebuilding.Run, repricing.Run];
        for (var turn = 0; small.Board.Best is not null && !small.Budget.IsSpent; turn++)
            searches[turn % searches.Length](small.Budget.Within(Turn));
    }

    private static Conflict Regroup(Conflict conflict, int[] groupOf)
    {
        var occupants = conflict.Occupants.Select(occupant => occupant with { Class = groupOf[occupant.Class] });
        return conflict with { Occupants = [.. occupants.OrderBy(occupant => (occupant.Class, occupant.Channel))] };
    }

    private IEnumerable<Column> Expand(Column column) => members[column.Class].Select(c => column with { Class = c });

    // Only plots with the same rotations can share one. A class without neighbours has a colour of its own.
    private int[][] Groups()
    {
        var colours = Colours();
        int ColourOf(int c) => whole.Conflicts.Neighbours[c].Length > 0 ? colours[c] : -1 - c;
        var groups = Enumerable.Range(0, colours.Length)
            .GroupBy(c => (ColourOf(c), whole.Classes[c].Start.Entries, whole.Classes[c].Graph));
        return [.. groups.Select(group => group.ToArray())];
    }

    // Brélaz's order, the most constrained plot first, which takes two colours wherever two will do.
    private int[] Colours()
    {
        var neighbours = whole.Conflicts.Neighbours;
        var colours = Enumerable.Repeat(-1, neighbours.Length).ToArray();
        var seen = neighbours.Select(_ => new HashSet<int>()).ToArray();
        var queue = new PriorityQueue<int, (int, int)>(neighbours.Select((beside, c) => (c, (0, -beside.Length))));
        while (queue.TryDequeue(out var c, out _))
        {
            if (colours[c] >= 0)
                continue;
            colours[c] = Enumerable.Range(0, neighbours.Length).First(colour => !seen[c].Contains(colour));
            foreach (var other in neighbours[c].Where(other => colours[other] < 0))
            {
                if (seen[other].Add(colours[c]))
                    queue.Enqueue(other, (-seen[other].Count, -neighbours[other].Length));
            }
        }

        return colours;
    }

    private PlotClass Merge(int[] classes)
    {
        var all = classes.Select(c => whole.Classes[c]).ToList();
        IEnumerable<MatrixEntry> TermsOf(int move) => all
            .SelectMany(plots => plots.Terms.Column(move))
            .GroupBy(entry => entry.Row)
            .Select(row => new MatrixEntry(move, row.Key, row.Sum(entry => entry.Value)));

        var first = all[0];
        var allMoves = Enumerable.Range(0, first.Costs.Length);
        double[] costs = [.. allMoves.Select(move => all.Sum(plots => plots.Costs[move]))];
        var idle = first.Start.IdleRotations.Where(moves => moves.All(move => double.IsFinite(costs[move])));
        return first with
        {
            Costs = costs,
            Terms = SparseMatrix.Of([.. allMoves.SelectMany(TermsOf)], costs.Length),
            Start = first.Start with { IdleRotations = [.. idle] },
        };
    }
}
