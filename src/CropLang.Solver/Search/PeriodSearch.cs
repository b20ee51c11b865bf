using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Search;

/// <summary>
/// Decides whether a few given plots can meet the rows, by walking all their graphs together, a period at a time, and
/// remembering the joint states that lead nowhere. Branching would prove a dead end again for each way into it.
/// </summary>
internal sealed class PeriodSearch
{
    // Beyond so many steps or dead ends a search gives up, and none with as many plots is tried again. Higher limits
    // settle more nodes, and waste more time and memory on the others.
    private const long MostSteps = 100_000_000;
    private const int MostRemembered = 1_000_000;

    // The search recurses for each plot in each period, and must not run out of stack.
    private const int MostDepth = 1_500;

    // A side counts as missed only by more than this share of its largest term: far more than its sums can be rounded.
    private const double Noise = 1e-9;

    // States tell slacks apart much more finely than that, so a state that is taken for a dead end is one.
    private const double GradesInNoise = 100;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Lazy<SlackTable> table;
    private readonly HashSet<long[]> deadEnds = new(ArrayComparer<long>.Instance);
    private (int Class, int Node, List<int> Moves)[] plots = [];
    private double[] slack = [];
    private long stepsLeft;
    private int tooManyPlots;

    public PeriodSearch(Job job)
    {
        this.job = job;
        problem = job.Problem;
        table = new(() => new SlackTable(job.Problem, job.Board.Multipliers));
        var applies = !problem.Model.IsCyclic && problem.Conflicts.RowCount == 0 && SlackTable.Fits(problem);
        tooManyPlots = applies ? MostDepth / problem.Model.Periods : 0;
    }

    // The last side is the sum of all the others.
    private ref double SlackOfSum => ref slack[^1];

    /// <summary>
    /// True if it has offered a plan that uses exactly so many plots of each class, or shown that there is none.
    /// </summary>
    public bool Settle(int[] counts)
    {
        if (counts.Sum(count => (long)count) >= tooManyPlots)
            return false;
        var classes = problem.Classes;
        var used = counts.SelectMany((count, c) => Enumerable.Repeat(c, count)).ToList();
        int[] spare = [.. counts.Select((count, c) => (classes[c].Count ?? count) - count)];
        var unused = spare.SelectMany((count, c) => Enumerable.Repeat(c, count)).ToList();
        if (unused.Any(c => problem.IdleRotations[c].Length == 0) || used.Any(c => classes[c].Start.Entries is []))
            return true;

        // Without a cycle there is one way to lie idle, and one way into the graph.
        Column[] idle = [.. unused.Select(c => new Column(c, problem.IdleRotations[c][0]))];
        plots = [.. used.OrderByDescending(c => problem.Stakes[c])
            .Select(c => (c, classes[c].Start.Entries[0].Source, new List<int> { classes[c].Use }))];
        slack = table.Value.AtStart(idle, plots.Select(plot => (plot.Class, plot.Node)));
        stepsLeft = MostSteps;
        deadEnds.Clear();
        if (slack.All(room => room >= -Noise) && Step(layer: 0, plot: 0))
        {
            var planted = plots.Select(plot => new Column(plot.Class, new Rotation([.. plot.Moves])));
            return job.Offer([.. idle, .. planted]);
        }

        if (stepsLeft < 0)
            tooManyPlots = plots.Length;
        return stepsLeft >= 0;
    }

    // The plots before this one have left the layer.
    private bool Step(int layer, int plot)
    {
        while (plot < plots.Length && problem.Classes[plots[plot].Class].Graph.LayerOf[plots[plot].Node] != layer)
            plot++;
        if (plot == plots.Length)
            return Enter(layer + 1);

        var (c, node, moves) = plots[plot];
        WorkClock.Spend(Effort.Step * 2 * table.Value.ArcsFrom(c, node).Length);
        foreach (var (head, move, losses) in table.Value.ArcsFrom(c, node))
        {
            stepsLeft--;
            if (stepsLeft < 0)
                break;
            if (!Affords(losses))
                continue;
            Charge(losses, 1);
            plots[plot].Node = head;
            moves.Add(move);
            if (Step(layer, plot + 1))
                return true;
            moves.RemoveAt(moves.Count - 1);
            Charge(losses, -1);
        }

        plots[plot].Node = node;
        return false;
    }

    private bool Enter(int layer)
    {
        if (layer == problem.Model.Periods)
            return true;
        var before = SlackOfSum;
        var waste = table.Value.Waste(layer, slack);
        if (before - waste < -Noise || !deadEnds.Add(StateAt(layer)))
            return false;
        if (deadEnds.Count > MostRemembered || job.Budget.IsSpent)
            stepsLeft = -1;

        SlackOfSum -= waste;
        var isFound = Step(layer, plot: 0);
        SlackOfSum = before;
        return isFound;
    }

    // All that the future depends on: where the plots stand, in any order, and the rows that are begun but not ended.
    private long[] StateAt(int layer)
    {
        var open = table.Value.OpenAt(layer);
        var state = new long[1 + plots.Length + open.Length];
        for (var i = 0; i < plots.Length; i++)
            state[i] = ((long)plots[i].Class << 32) + plots[i].Node;
        state.AsSpan(0, plots.Length).Sort();
        for (var i = 0; i < open.Length; i++)
            state[plots.Length + i] = (long)Math.Round(slack[open[i]] / Noise * GradesInNoise);
        state[^1] = layer;
        return state;
    }

    private bool Affords((int Side, double Amount)[] losses)
    {
        foreach (var (side, amount) in losses)
        {
            if (slack[side] - amount < -Noise)
                return false;
        }

        return true;
    }

    private void Charge((int Side, double Amount)[] losses, int sign)
    {
        foreach (var (side, amount) in losses)
            slack[side] -= sign * amount;
    }
}
