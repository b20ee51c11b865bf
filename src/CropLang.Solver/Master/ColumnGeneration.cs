using CropLang.Solver.Core;
using CropLang.Solver.Pricing;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Master;

internal enum RelaxationOutcome
{
    /// <summary>The master's solution is as good as it needs to be for branching.</summary>
    Solved,

    /// <summary>The bound leaves nothing better than the best plan; it is infinite if it leaves nothing at all.</summary>
    CutOff,
    Unbounded,

    /// <summary>Out of time, or in numerical trouble.</summary>
    Unfinished,
}

/// <summary>The linear relaxation of a node.</summary>
/// <param name="Outcome">How it ended.</param>
/// <param name="Bound">Valid for the node however it ended.</param>
/// <param name="Solution">The last feasible solution of the master.</param>
internal sealed record Relaxation(RelaxationOutcome Outcome, double Bound, MasterSolution? Solution);

/// <summary>
/// Solves the linear relaxation: solve the master, price at its duals, add the rotations that would lower its cost, and
/// again. The bound is always the Lagrangian one, so it is valid from the first iteration on.
/// </summary>
internal sealed class ColumnGeneration : IDisposable
{
    private readonly Job job;
    private readonly Problem problem;
    private readonly Pricer pricer;
    private readonly Lagrangian lagrangian;
    private readonly List<(int Move, double Price)>[] addedPrices;
    private Restrictions restrictions;
    private MasterDuals? center;
    private double centerBound;

    public ColumnGeneration(Job job)
    {
        (this.job, problem, pricer, Master, restrictions) = (job, job.Problem, job.NewPricer(), new RestrictedMaster(job.Problem), new Restrictions(job.Problem));
        lagrangian = new Lagrangian(problem, pricer);
        addedPrices = [.. problem.Classes.Select(_ => new List<(int, double)>())];
    }

    public RestrictedMaster Master { get; }

    /// <summary>Pricing takes place this share of the way from the master's duals to the best multipliers so far (Wentges).</summary>
    public double Smoothing { get; init; }

    /// <summary>How many further rotations to look for in each class and iteration, beside the cheapest.</summary>
    public int ExtraColumns { get; init; }

    /// <summary>The multipliers that last showed a relaxation to have no solution.</summary>
    public Multipliers? Ray { get; private set; }

    /// <summary>Solves the relaxation of the whole problem to the end, and posts its bound and multipliers.</summary>
    public Relaxation SolveRoot(Deadline deadline)
    {
        Master.Add(job.Board.Best?.Columns.Distinct() ?? []);
        var relaxation = Solve(deadline, double.NegativeInfinity, isRoot: true);
        job.Board.Raise(relaxation.Bound);
        job.Board.Multipliers = center?.Model;
        return relaxation;
    }

    public void Restrict(Restrictions next)
    {
        (restrictions, pricer.MustUse) = (next, next.MustUse);
        Master.Restrict(next);
    }

    /// <summary>Stops as soon as the bound, which starts at <paramref name="known"/>, cuts the node off or can rise no further once rounded.</summary>
    public Relaxation SolveNode(Deadline deadline, double known) => Solve(deadline, known, isRoot: false);

    public void Dispose() => Master.Dispose();

    private Relaxation Solve(Deadline deadline, double known, bool isRoot)
    {
        (center, centerBound) = (null, double.NegativeInfinity);
        MasterSolution? feasible = null;
        double Bound() => Math.Max(known, centerBound);
        while (Master.Solve(deadline) is { } solution)
        {
            Master.Prune();
            if (!solution.IsFeasible)
            {
                // The duals of the first phase are a Farkas ray as soon as no rotation prices out against them.
                var relaxed = Price(solution.Duals, costWeight: 0);
                if (relaxed.Bound > 1e-7)
                {
                    Ray = solution.Duals.Model;
                    return new Relaxation(RelaxationOutcome.CutOff, double.PositiveInfinity, null);
                }

                if (AddImproving(relaxed, solution) == 0)
                    break;
                continue;
            }

            feasible = solution;
            var isSettled = !isRoot && solution.Cost <= problem.Costs.RoundUp(Bound()) + (1e-9 * Math.Abs(solution.Cost));
            var added = isSettled || center is null || Smoothing == 0 ? 0 : AddImproving(Evaluate(solution.Duals.Towards(center, Smoothing)), solution);
            if (!isSettled && added == 0)
                added = AddImproving(Evaluate(solution.Duals), solution);

            if (isRoot)
                job.Board.Raise(centerBound);
            else if (job.Board.CutsOff(Bound()))
                return new Relaxation(RelaxationOutcome.CutOff, Bound(), solution);
            if (!Master.AddViolatedConflicts(solution) && added == 0)
                return new Relaxation(RelaxationOutcome.Solved, Bound(), solution);
        }

        return new Relaxation(Master.IsUnbounded ? RelaxationOutcome.Unbounded : RelaxationOutcome.Unfinished, Bound(), feasible);
    }

    private Relaxed Evaluate(MasterDuals duals)
    {
        var relaxed = Price(duals, costWeight: 1);
        if (relaxed.Bound > centerBound)
            (center, centerBound) = (duals, relaxed.Bound);
        return relaxed;
    }

    private Relaxed Price(MasterDuals duals, double costWeight)
    {
        Array.ForEach(addedPrices, prices => prices.Clear());
        var constant = 0.0;
        foreach (var (row, dual) in duals.Added.Where(pair => pair.Value != 0))
        {
            constant += dual * (dual > 0 ? row.Lower : row.Upper);
            foreach (var (c, move, value) in row.Terms)
                addedPrices[c].Add((move, -dual * value));
        }

        return lagrangian.Evaluate(duals.Model, costWeight, Adjust, constant);
    }

    private void Adjust(int plotClass, Span<double> prices)
    {
        foreach (var (move, price) in addedPrices[plotClass])
            prices[move] += price;
        restrictions.BarPrices(plotClass, prices);
    }

    private int AddImproving(Relaxed relaxed, MasterSolution solution)
    {
        var tolerance = 1e-10 * (solution.IsFeasible ? problem.Stakes.Max() : 1);
        bool Improves(Column column) => Master.ReducedCost(column, solution) < -tolerance;
        var cheapest = relaxed.Rotations.Index().Where(pair => pair.Item.Rotation is not null).Select(pair => new Column(pair.Index, pair.Item.Rotation!)).Where(Improves).ToList();
        return Master.Add([.. cheapest, .. cheapest.SelectMany(column => Alternatives(column, solution)).Where(Improves)]);
    }

    // The cheapest rotations without one or another planting of the cheapest.
    private IEnumerable<Column> Alternatives(Column best, MasterSolution solution)
    {
        var plots = problem.Classes[best.Class];
        int[] plantings = [.. best.Rotation.Moves.Where(move => move != plots.Use && !plots.Graph.Moves[move].IsFallow)];
        var count = Math.Min(ExtraColumns, plantings.Length);
        return Enumerable.Range(0, count).Select(i => pricer.Price(best.Class, (c, prices) =>
        {
            lagrangian.ReducedCosts(c, solution.Duals.Model, solution.IsFeasible ? 1 : 0, prices);
            Adjust(c, prices);
            prices[plantings[i * plantings.Length / count]] = double.PositiveInfinity;
        }).Rotation).OfType<Rotation>().Select(rotation => best with { Rotation = rotation });
    }
}
