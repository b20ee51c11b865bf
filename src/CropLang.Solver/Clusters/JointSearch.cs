using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// Solves a few neighbouring plots together, by dynamic programming over their joint states. A plan costs the Lagrangian
/// bound plus its regret, so only the states within a limit on the regret are visited. Each round that finds nothing
/// raises the bound by its limit, and the next has a wider one. It takes a <see cref="Subproblem"/>, which has no rows.
/// </summary>
internal sealed class JointSearch
{
    public const int MostPlots = 9;

    private const long MostTableCells = 6_000_000;
    private const long MostSteps = 6_000_000;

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
        (this.job, problem) = (job, job.Problem);
        var (periods, conflicts, lagrangian) = (problem.Model.Periods, ConflictsOf(problem), new Lagrangian(problem, job.NewPricer()));
        var widths = problem.Model.Graphs.Select(OpenedGraph.Widths).ToList();
        var seam = Enumerable.Range(0, periods).MinBy(layer => widths.Sum(width => width[layer]));
        floor = lagrangian.Evaluate(multipliers).Bound;
        plots = [.. problem.Classes.Select((plotClass, c) =>
        {
            var prices = new double[plotClass.Costs.Length];
            lagrangian.ReducedCosts(c, multipliers, 1, prices);
            return new PlotLaps(new OpenedGraph(plotClass, seam, new Occupancy(problem, c, conflicts, multipliers.Conflicts), prices), problem.IdleRotations[c]);
        })];

        // A rotation of small regret has no huge price unless a negative one cancels it, so only those count here.
        var gains = plots.Sum(laps => (periods + 1) * laps.LargestGain);
        var size = Math.Abs(floor.Value - problem.Model.FixedCost) + (2 * (gains + multipliers.Conflicts.Sum()));
        noise = double.IsFinite(size) ? Rounding * size : 0;
        walk = new JointWalk([.. Enumerable.Range(0, periods).Select(time => conflicts.Sum(k => multipliers.Conflicts[(k * periods) + ((time + seam) % periods)]))], plots.Length);
        (chosen, lapOf) = (new Lap[plots.Length], new int[plots.Length]);
    }

    // The share of the sizes of all the prices on the way by which a regret can be rounded.
    private double Rounding => Tolerances.OfSum(8.0 * problem.Model.Periods * problem.Classes.Length);

    // The regret up to which a plan is better than the best.
    private double Gap => problem.Costs.Below(job.Board.BestCost) - floor.Safe + noise;

    public static bool Fits(Problem problem) =>
        problem.Classes.Length <= MostPlots && problem.Classes.All(plots => plots.Count == 1) && ConflictsOf(problem).Length <= 64
        && problem.Classes.Sum(plots => (long)plots.Graph.NodeCount * Math.Max(8, OpenedGraph.Widths(plots.Graph).Min())) <= MostTableCells;

    /// <summary>Ends with a proof, unless time or memory runs out first.</summary>
    public void Run(Budget until)
    {
        budget = until;
        var stake = Math.Max(problem.Stakes.Max(), problem.Costs.Smallest);
        var dearest = problem.Model.FixedCost + ((problem.Model.Periods + 1) * problem.Stakes.Sum()) - floor.Safe + stake;
        var (reach, stride, before) = (Math.Max(0, job.Board.Bound.Safe - floor.Safe), Math.Min(stake / 50, Math.Max(Gap, noise + double.Epsilon) / 6), 0L);
        while (double.IsFinite(floor.Value) && Gap >= 0)
        {
            // A last round that is only a little wider is not worth a round of its own.
            reach = reach + (1.5 * stride) >= Gap ? Gap : reach + stride;
            (limit, reserve) = (reach, Math.Min(Gap, reach + (2 * stride)));
            var start = walk.Work;
            if (!Choose(0, 0, 0))
                return;
            if (least < double.PositiveInfinity || reach >= Math.Min(Gap, dearest))
                break;
            job.RaiseAmongBetter(Above(reach));

            // Each round should take about three times the work of the one before.
            var growth = (walk.Work - start + 2000.0) / (before + 2000.0);
            (stride, before) = (stride * Math.Clamp(Math.Log(3) / Math.Log(Math.Max(1.01, growth)), 0.5, 2), walk.Work - start);
        }

        job.RaiseAmongBetter(Above(least));
    }

    private static int[] ConflictsOf(Problem problem) => [.. Enumerable.Range(0, problem.Model.Conflicts.Count).Where(k => problem.Model.Conflicts[k].IsBetweenPlots())];

    private Bound Above(double regret) => floor + Bound.Within(regret, (3 * noise) + (Rounding * regret));

    // Tries every lap of this plot and the later ones. False if it had to give up.
    private bool Choose(int plot, double regret, ulong taken)
    {
        if (plot == plots.Length)
            return Walk(regret);
        var (regrets, takes) = (plots[plot].Regrets, plots[plot].TakesAtSeam);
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
            (chosen[p], size) = (plots[p].Within(lapOf[p], limit + noise, reserve + noise), size + plots[p].Size);
        if (walk.Run(chosen, regret, limit) is var found and < double.PositiveInfinity)
        {
            job.Offer([.. walk.Moves().Select((moves, c) => new Column(c, new Rotation(chosen[c].IsIdle ? [.. moves] : [.. moves, problem.Classes[c].Use])))]);
            (least, limit) = (found, Math.Min(found - noise, Gap));
        }

        return !walk.HasOverflowed && size <= MostSteps && !budget.IsSpent;
    }
}
