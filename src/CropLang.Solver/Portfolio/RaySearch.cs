using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>
/// Shows that the cost falls without end. That takes a plan, and a ray: plots of a series of any length that lower the
/// cost, and can be added to it any number of times because they move no row towards a side.
/// </summary>
internal static class RaySearch
{
    // A ray of so many plots is sought first. Each failure doubles the plots and the work.
    private const int FewestPlots = 2;
    private const double LeastWork = 0.05;

    /// <summary>Searches for as long as the problem has no bound. <paramref name="solve"/> solves its parts.</summary>
    public static void Run(Job job, Action<Job> solve)
    {
        var work = LeastWork;
        for (var plots = FewestPlots; job.Board.Bound == Bound.None && !job.Budget.IsSpent; work *= 2)
        {
            if (HasRay(job, job.Problem.Model, plots, job.Budget.Within(work), solve))
            {
                SeekAnyPlan(job, solve);
                return;
            }

            plots = Math.Min(Tolerances.MostPlots, 2 * plots);
        }
    }

    /// <summary>
    /// Whether a ray is found among the spare plots of a model, and so many plots of each unlimited class.
    /// </summary>
    public static bool HasRay(Job job, LoweredModel model, int plots, Budget budget, Action<Job> solve)
    {
        if (Directions(model, plots) is not { } directions)
            return false;
        var problem = new Problem(directions) { Referee = ray => CostAtLength(directions, ray) };
        bool Falls(Scoreboard board) => board.Best is { } ray && CostAtLength(directions, ray) < 0;
        return Falls(job.Solve(problem, budget, solve, board =>
        {
            if (Falls(board))
                board.Close();
        }));
    }

    private static void SeekAnyPlan(Job job, Action<Job> solve)
    {
        var referee = job.Problem.Referee;
        var costless = new Problem(Subproblem.WithoutCosts(job.Problem.Model))
        {
            Referee = referee is null ? null : proposal => referee(proposal) is null ? null : 0,
        };
        var board = job.Board.Best is null ? job.Solve(costless, job.Budget, solve) : job.Board;
        if (board.Best is not null)
            job.Board.DeclareUnbounded();
        else if (board.IsInfeasible)
            job.Raise(Bound.Infeasible);
    }

    // The plots of a series alone, with each side that they share at 0. Null if their own rules limit the land.
    private static LoweredModel? Directions(LoweredModel model, int plots)
    {
        static bool IsTightened(Row row) => row.LandInOwnRow == (double.IsFinite(row.Lower) ? -1 : 1);
        static double AtZero(double side) => double.IsFinite(side) ? 0 : side;
        static Row Direction(Row row) => row.LandInOwnRow switch
        {
            null => row with { Lower = AtZero(row.Lower), Upper = AtZero(row.Upper), IsUnmeetable = false },
            0 => row,

            // Enough land meets it.
            _ => row with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
        };

        if (model.Rows.Any(IsTightened))
            return null;
        var series = Enumerable.Range(0, model.Classes.Count)
            .Where(c => model.Classes[c] is { Name: null, Plots: [{ IsUnlimited: true }] })
            .ToList();
        PlotClass Spare(PlotClass alike) =>
            alike with { Count = alike.Count ?? plots, Start = alike.Start with { IdleRotations = [[]] } };
        return model with
        {
            Classes = [.. series.Select(c => Spare(model.Classes[c]))],
            Rows = [.. model.Rows.Select(Direction)],
            Conflicts = [.. Subproblem.WaitsOf(model, series)],
            FixedCost = 0,
            Layout = null,
            IsRelaxation = false,
        };
    }

    // At most what each further copy of a ray costs, or null if it is none. No tolerance outlasts many copies.
    private static double? CostAtLength(LoweredModel directions, Proposal ray)
    {
        var cost = default(ExactSum);
        var activities = new ExactSum[directions.Rows.Count];
        foreach (var (c, rotation) in ray.Columns)
        {
            foreach (var move in rotation.Moves)
            {
                cost.Add(directions.Classes[c].Costs[move]);
                foreach (var entry in directions.Classes[c].Terms.Column(move))
                    activities[entry.Row].Add(entry.Value);
            }
        }

        foreach (var (row, activity) in directions.Rows.Zip(activities))
        {
            var excess = Math.Max(row.Lower - activity.Value, activity.Value - row.Upper);
            var forgiven = row.LandInOwnRow is null ? Tolerances.OfSum(0) * activity.Size : Numbers.RowTolerance;
            if (excess > forgiven)
                cost.Add(row.Weight * (row.Step > 0 ? Math.Ceiling(excess / row.Step) : excess));
        }

        var error = (Tolerances.OfSum(0) * cost.Size) + directions.CostRounding;
        return double.IsFinite(cost.Value) ? cost.Value + error : null;
    }
}
