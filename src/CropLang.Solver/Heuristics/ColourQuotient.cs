using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// A restriction in which all plots of one colour take the same rotation, neighbours having different colours. A grid
/// becomes two plots, and its solution is a pattern for the whole field, which changing a few plots at a time never finds.
/// </summary>
internal sealed class ColourQuotient
{
    // The restriction is tiny, so its best pattern comes soon or never.
    private const double Work = 1;

    private readonly Problem whole;
    private readonly int[][] members;

    public ColourQuotient(Problem whole)
    {
        this.whole = whole;
        var colours = Colours();
        members = [.. Enumerable.Range(0, colours.Length).GroupBy(c => (whole.Conflicts.Neighbours[c].Length > 0 ? colours[c] : -1 - c, whole.Classes[c].Start.Entries, whole.Classes[c].Graph))
            .Select(group => group.ToArray())];
        var groupOf = new int[colours.Length];
        foreach (var (group, c) in members.SelectMany((classes, group) => classes.Select(c => (group, c))))
            groupOf[c] = group;

        var conflicts = whole.Model.Conflicts
            .Select(conflict => conflict with
            {
                Occupants = [.. conflict.Occupants.Select(occupant => occupant with { Class = groupOf[occupant.Class] }).OrderBy(occupant => (occupant.Class, occupant.Channel))],
            })
            .DistinctBy(conflict => conflict.Occupants, ArrayComparer<Occupant>.Instance);
        Problem = new Problem(whole.Model with { Classes = [.. members.Select(Merge)], Conflicts = [.. conflicts] });
    }

    public Problem Problem { get; }

    public static bool AppliesTo(Problem problem) => problem is { HasNeighbours: true, HasTrees: false, HasUnlimitedClass: false };

    /// <summary>Offers the plans that a short search of the restriction finds, if it is much smaller than the problem.</summary>
    public static void Search(Job job)
    {
        var quotient = new ColourQuotient(job.Problem);
        if (!job.IsLarge(job.Problem.Classes.Length, 2 * quotient.Problem.Classes.Length))
            return;
        job.Solve(quotient.Problem, job.Budget.Within(Work), SearchPatterns, board =>
        {
            if (board.Best is { } best && best.Cost < job.Board.BestCost)
                job.Offer(quotient.Expand(best));
        });
    }

    public IReadOnlyList<Column> Expand(Solution solution) => [.. solution.Columns.SelectMany(column => members[column.Class].Select(c => column with { Class = c }))];

    private static void SearchPatterns(Job small)
    {
        new FirstPlanSearch(small).Run(small.Budget.Share(0.5));
        Action<Budget>[] searches = [RuinAndRecreate.WithDealer(small).Run, new WeightedSearch(small, small.NewRandom()).Run];
        searches[0](small.Budget.Share(0.05));
        new VolumeAlgorithm(small).Run(small.Budget.Share(0.3));
        for (var turn = 0; small.Board.Best is not null && !small.Budget.IsSpent; turn++)
            searches[turn % searches.Length](small.Budget.Within(Work / 10));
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
            foreach (var other in neighbours[c].Where(other => colours[other] < 0 && seen[other].Add(colours[c])))
                queue.Enqueue(other, (-seen[other].Count, -neighbours[other].Length));
        }

        return colours;
    }

    private PlotClass Merge(int[] classes)
    {
        var (first, all) = (whole.Classes[classes[0]], classes.Select(c => whole.Classes[c]).ToList());
        double[] costs = [.. Enumerable.Range(0, first.Costs.Length).Select(move => all.Sum(plots => plots.Costs[move]))];
        var terms = Enumerable.Range(0, costs.Length).SelectMany(move => all.SelectMany(plots => plots.Terms.Column(move))
            .GroupBy(entry => entry.Row).Select(row => new MatrixEntry(move, row.Key, row.Sum(entry => entry.Value))));
        var idle = first.Start.IdleRotations.Where(moves => moves.All(move => double.IsFinite(costs[move])));
        return first with { Costs = costs, Terms = SparseMatrix.Of([.. terms], costs.Length), Start = first.Start with { IdleRotations = [.. idle] } };
    }
}
