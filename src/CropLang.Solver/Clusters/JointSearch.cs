using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// Solves a few neighbouring plots together, by dynamic programming over their joint states. A plan costs the
/// Lagrangian bound plus its regret, so only the states within a limit on the regret are visited. Each round that finds
/// nothing raises the bound by its limit, and the next has a wider one. It takes a <see cref="Subproblem"/>, which has
/// no rows.
/// </summary>
internal sealed class JointSearch
{
    // The states of all the plots share the bits of one key, and the conflicts those of one word.
    private const int MostPlots = 9;
    private const int MostConflicts = 64;

    // Limits on memory: for the tables of the opened graphs, whose rows are padded to whole vectors, and for the laps.
    private const long MostTableCells = 6_000_000;
    private const int LeastTableWidth = 8;
    private const long MostSteps = 6_000_000;

    // The states grow steeply with the limit, so the first stride is a small part of the stake and of the gap.
    private const double StridesInStake = 50;
    private const double StridesInGap = 6;

    // A last round that is only a little wider is not worth a round of its own.
    private const double LongestLastStride = 1.5;

    // Laps are built so many strides ahead: they last longer, and hold steps that no round may need.
    private const double StridesInReserve = 2;

    // Each round should take about so many times the work of the one before, so that the last is most of all the work.
    private const double WantedGrowth = 3;

    // The stride follows the growth with care: small rounds say little, and one round changes it by a limited factor.
    private const double StatesOfEmptyRound = 2000;
    private const double LeastGrowth = 1.01;
    private const double MostStrideChange = 2;

    private readonly Job job;
    private readonly Problem problem;
    private readonly PlotLaps[] plots;
    private readonly JointWalk walk;
    private readonly Lap[] chosen;
    private readonly int[] lapOf;
    private readonly Bound floor;
    private readonly double noise;
    private Budget budget;
    private double limit;
    private double reserve;
    private double least = double.PositiveInfinity;

    public JointSearch(Job job, Multipliers multipliers)
    {
        this.job = job;
        problem = job.Problem;
        var periods = problem.Model.Periods;
        var conflicts = ConflictsOf(problem);
        var lagrangian = new Lagrangian(problem, job.NewPricer());
        var widths = problem.Model.Graphs.Select(OpenedGraph.Widths).ToList();
        var seam = Enumerable.Range(0, periods).MinBy(layer => widths.Sum(width => width[layer]));
        floor = lagrangian.Evaluate(multipliers).Bound;
        plots = new PlotLaps[problem.Classes.Length];
        foreach (var (c, plotClass) in problem.Classes.Index())
        {
            var prices = new double[plotClass.Costs.Length];
            lagrangian.ReducedCosts(c, multipliers, costWeight: 1, prices);
            var occupancy = new Occupancy(problem, c, conflicts, multipliers.Conflicts);
            plots[c] = new PlotLaps(new OpenedGraph(plotClass, seam, occupancy, prices), problem.IdleRotations[c]);
        }

        // A rotation of small regret has no huge price unless a negative one cancels it, so only those count here.
        var gains = plots.Sum(laps => (periods + 1) * laps.LargestGain);
        var size = Math.Abs(floor.Value - problem.Model.FixedCost) + (2 * (gains + multipliers.Conflicts.Sum()));
        noise = double.IsFinite(size) ? Rounding * size : 0;

        double TotalAt(int time) =>
            conflicts.Sum(k => multipliers.Conflicts[(k * periods) + ((time + seam) % periods)]);
        walk = new JointWalk([.. Enumerable.Range(0, periods).Select(TotalAt)], plots.Length);
        chosen = new Lap[plots.Length];
        lapOf = new int[plots.Length];
    }

    // The share of the sizes of all the prices on the way by which a regret can be rounded.
    private double Rounding => Tolerances.OfSum(8.0 * problem.Model.Periods * problem.Classes.Length);

    // The regret up to which a plan is better than the best.
    private double Gap => problem.Costs.Below(job.Board.BestCost) - floor.Safe + noise;

    public static bool Fits(Problem problem) =>
        problem.Classes.Length <= MostPlots
        && problem.Classes.All(plots => plots.Count == 1)
        && ConflictsOf(problem).Length <= MostConflicts
        && problem.Classes.Sum(plots => TableCells(plots.Graph)) <= MostTableCells;

    /// <summary>Ends with a proof, unless time or memory runs out first.</summary>
    public void Run(Budget until)
    {
        budget = until;
        var stake = Math.Max(problem.Stakes.Max(), problem.Costs.Smallest);
        var dearestCost = problem.Model.FixedCost + ((problem.Model.Periods + 1) * problem.Stakes.Sum());
        var mostRegret = dearestCost - floor.Safe + stake;
        var reach = Math.Max(0, job.Board.Bound.Safe - floor.Safe);
        var stride = Math.Min(stake / StridesInStake, Math.Max(Gap, noise + double.Epsilon) / StridesInGap);
        var statesBefore = 0L;
        while (double.IsFinite(floor.Value) && Gap >= 0)
        {
            reach = reach + (LongestLastStride * stride) >= Gap ? Gap : reach + stride;
            limit = reach;
            reserve = Math.Min(Gap, reach + (StridesInReserve * stride));
            var start = walk.StatesVisited;
            if (!Choose(plot: 0, regret: 0, taken: 0))
                return;
            if (least < double.PositiveInfinity || reach >= Math.Min(Gap, mostRegret))
                break;
            job.RaiseAmongBetter(Above(reach));

            var states = walk.StatesVisited - start;
            stride *= StrideChange(statesBefore, states);
            statesBefore = states;
        }

        job.RaiseAmongBetter(Above(least));
    }

    private static int[] ConflictsOf(Problem problem) =>
        [.. problem.Model.Conflicts.Index().Where(pair => pair.Item.IsBetweenPlots()).Select(pair => pair.Index)];

    private static long TableCells(CropSequenceGraph graph) =>
        (long)graph.NodeCount * Math.Max(LeastTableWidth, OpenedGraph.Widths(graph).Min());

    // Takes the states to grow exponentially with the limit.
    private static double StrideChange(long statesBefore, long states)
    {
        var growth = (states + StatesOfEmptyRound) / (statesBefore + StatesOfEmptyRound);
        var change = Math.Log(WantedGrowth) / Math.Log(Math.Max(LeastGrowth, growth));
        return Math.Clamp(change, 1 / MostStrideChange, MostStrideChange);
    }

    private Bound Above(double regret) => floor + Bound.Within(regret, (3 * noise) + (Rounding * regret));

    // Tries every lap of this plot and the later ones. False if it had to give up.
    private bool Choose(int plot, double regret, ulong taken)
    {
        if (plot == plots.Length)
            return Walk(regret);
        var regrets = plots[plot].Regrets;
        var takes = plots[plot].TakesAtSeam;
        for (var lap = 0; lap < regrets.Length && regret + regrets[lap] <= limit; lap++)
        {
            lapOf[plot] = lap;
            if ((taken & takes[lap]) == 0 && !Choose(plot + 1, regret + regrets[lap], taken | takes[lap]))
                return false;
        }

        return true;
    }

    private bool Walk(double regret)
    {
        var size = 0L;
        for (var p = 0; p < plots.Length; p++)
        {
            chosen[p] = plots[p].Within(lapOf[p], limit + noise, reserve + noise);
            size += plots[p].Size;
        }

        var found = walk.Run(chosen, regret, limit);
        if (found < double.PositiveInfinity)
        {
            job.Offer([.. walk.Moves().Select(ColumnOf)]);
            least = found;
            limit = Math.Min(found - noise, Gap);
        }

        return !walk.HasOverflowed && size <= MostSteps && !budget.IsSpent;
    }

    private Column ColumnOf(List<int> moves, int plot) =>
        new(plot, new Rotation(chosen[plot].IsIdle ? [.. moves] : [.. moves, problem.Classes[plot].Use]));
}
