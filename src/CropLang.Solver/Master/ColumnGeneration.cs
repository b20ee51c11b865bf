using CropLang.Solver.Core;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Master;

internal enum RelaxationOutcome
{
    Solved,
    Infeasible,
    Unbounded,
    Unfinished,
}

/// <summary>
/// Solves the linear relaxation: solve the master, price at its duals, add the rotations that would lower its cost, and
/// again. The bound is always the Lagrangian one, so it is valid from the first iteration on.
/// </summary>
internal sealed class ColumnGeneration(Job job) : IDisposable
{
    // Pricing takes place this much of the way from the master's duals to the best multipliers so far (Wentges).
    private const double Smoothing = 0.7;

    private readonly Problem problem = job.Problem;
    private readonly RestrictedMaster master = new(job.Problem);
    private readonly Lagrangian lagrangian = new(job.Problem, job.NewPricer());
    private Multipliers? center;
    private double centerBound = double.NegativeInfinity;

    /// <summary>The last feasible solution of the master.</summary>
    public MasterSolution? Solution { get; private set; }

    public RelaxationOutcome Run(Deadline deadline)
    {
        var outcome = Iterate(deadline);
        if (outcome == RelaxationOutcome.Infeasible)
            job.Board.Raise(double.PositiveInfinity);
        job.Board.Multipliers = center;
        return outcome;
    }

    public void Dispose() => master.Dispose();

    private RelaxationOutcome Iterate(Deadline deadline)
    {
        master.Add(job.Board.Best?.Columns.Distinct() ?? []);
        while (master.Solve(deadline) is { } solution)
        {
            master.Prune();
            if (!solution.IsFeasible)
            {
                var relaxed = lagrangian.Evaluate(solution.Duals, costWeight: 0);
                if (relaxed.Bound > 1e-7)
                    return RelaxationOutcome.Infeasible;
                if (AddImproving(relaxed, solution, 0) == 0)
                    return RelaxationOutcome.Unfinished;
                continue;
            }

            Solution = solution;
            var added = center is null ? 0 : AddImproving(Evaluate(Between(center, solution.Duals)), solution, 1);
            added = added > 0 ? added : AddImproving(Evaluate(solution.Duals), solution, 1);
            if (!master.AddViolatedConflicts(solution) && added == 0)
                return RelaxationOutcome.Solved;
        }

        return master.IsUnbounded ? RelaxationOutcome.Unbounded : RelaxationOutcome.Unfinished;
    }

    private Relaxed Evaluate(Multipliers multipliers)
    {
        var relaxed = lagrangian.Evaluate(multipliers);
        if (relaxed.Bound > centerBound)
        {
            (center, centerBound) = (multipliers, relaxed.Bound);
            job.Board.Raise(centerBound);
        }

        return relaxed;
    }

    private int AddImproving(Relaxed relaxed, MasterSolution solution, double costWeight)
    {
        var tolerance = 1e-10 * (costWeight == 0 ? 1 : problem.Stakes.Max());
        return master.Add(relaxed.Rotations.Index().Where(pair => pair.Item.Rotation is not null).Select(pair => new Column(pair.Index, pair.Item.Rotation!))
            .Where(column => problem.ReducedCost(column, solution.Duals, costWeight) - solution.ClassDuals[column.Class] < -tolerance));
    }

    private static Multipliers Between(Multipliers best, Multipliers duals) => new(
        [.. best.Rows.Zip(duals.Rows, (a, b) => (Smoothing * a) + ((1 - Smoothing) * b))],
        [.. best.Conflicts.Zip(duals.Conflicts, (a, b) => (Smoothing * a) + ((1 - Smoothing) * b))]);
}
