using CropLang.Compiler.Lowering;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Neighbourhoods;

/// <summary>
/// Fixes arcs by reduced cost, and hands the rest to HiGHS. A plan with some planting costs at least the Lagrangian
/// bound plus that planting's regret, so one whose regret is more than the gap is in no better plan. While that would
/// leave too many, only those of least regret stay: the plans without the others are likely to be the best, and those
/// with one are bounded by its regret.
/// </summary>
internal static class CoreSearch
{
    // In plantings for each plot and period. Each round has more of them, and more work.
    private const double FirstDensity = 1.5;
    private const double DensityGrowth = 1.5;
    private const double FirstWork = 1;
    private const double WorkGrowth = 2.5;

    // In arcs to sweep, and in plots times periods: beyond these, HiGHS would not get past its root.
    private const long MostSwept = 100_000_000;
    private const long MostPlotPeriods = 1_500;

    public static bool PaysOn(Problem problem) =>
        problem.Rows.Length > 0
        && (long)problem.Classes.Length * problem.Model.Periods <= MostPlotPeriods
        && problem.Classes.Sum(MoveRegrets.SizeOf) <= MostSwept;

    public static void Run(Job job)
    {
        var work = FirstWork;
        for (var density = FirstDensity; !job.Budget.IsSpent; density *= DensityGrowth, work *= WorkGrowth)
        {
            var (problem, root) = job.Board.Root!;
            var (floor, regrets) =
                RegretsAt(job with { Problem = problem }, problem.Admissible(root.Prices, costWeight: 1));
            if (!double.IsFinite(floor.Value))
                return;

            // The least regret that is left out.
            var wanted = density * problem.Classes.Length * problem.Model.Periods;
            var limit = regrets.SelectMany(own => own)
                .Where(double.IsFinite)
                .Order()
                .Where((regret, rank) => rank >= wanted || job.Board.CutsOff(floor + Bound.Exact(regret)))
                .FirstOrDefault(double.PositiveInfinity);
            var ofOthers = floor + Bound.Exact(Math.Max(0, limit));
            var isLast = job.Board.CutsOff(ofOthers);
            var classes = problem.Classes.Zip(regrets, (plots, own) => Within(plots, own, limit));
            var core = problem.Model with { Classes = [.. classes] };
            Solve(job, problem.With(core), ofOthers, isLast ? job.Budget : job.Budget.Within(work));
            if (isLast)
                return;
        }
    }

    // Fallow periods have none: idle rotations make them without a path.
    private static (Bound Floor, double[][] Regrets) RegretsAt(Job job, Multipliers multipliers)
    {
        var lagrangian = new Lagrangian(job.Problem, job.NewStrictPricer());
        var (bound, cheapest, _) = lagrangian.Evaluate(multipliers);
        double[] Of(PlotClass plots, int c)
        {
            var prices = new double[plots.Costs.Length];
            lagrangian.PricesAtNode(c, multipliers, costWeight: 1, restrictions: null, prices);
            var regrets = MoveRegrets.Of(plots, prices, cheapest[c].Rotation!.Sum(prices));
            return [.. regrets.Zip(plots.Graph.Moves, (own, move) => move.IsFallow ? double.NegativeInfinity : own)];
        }

        return (bound, bound.IsInfeasible ? [] : [.. job.Problem.Classes.Select(Of)]);
    }

    private static PlotClass Within(PlotClass plots, double[] regrets, double limit)
    {
        double Left(double cost, int move) =>
            move < regrets.Length && regrets[move] >= limit ? double.PositiveInfinity : cost;
        return plots with { Costs = [.. plots.Costs.Select(Left)] };
    }

    private static void Solve(Job job, Problem core, Bound ofOthers, Budget budget)
    {
        Solution? offered = null;
        void Search(Job part)
        {
            if (job.Board.Best is { } best)
                part.Offer(best);
            CompactSolver.Solve(part);
        }

        job.Solve(core, budget, Search, part =>
        {
            if (part.Best is { } best && !ReferenceEquals(best, offered))
                job.Offer(best);
            offered = part.Best;
            job.Raise(Bound.Min(part.Bound, ofOthers));
            if (job.Board.CutsOff(part.Bound))
                part.Close();
        });
    }
}
