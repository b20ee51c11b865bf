using System.Collections.Concurrent;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>Benders' subproblem: the crops under a given tally. All the workers of a solve share one.</summary>
/// <param name="whole">A job on the problem with trees.</param>
/// <param name="solveCrops">Solves a problem without trees.</param>
internal sealed class CropSubproblem(Job whole, Action<Job> solveCrops)
{
    // HiGHS settles a flow of this size at once, however many cells it carries.
    private const int SmallFlow = 3_000;

    // With more rows of conflicts and preferences than this, an LP for each tally is too dear.
    private const int MostRowsInMaster = 4_000;

    // The relaxation of a tally may take this share of its work, so that some is left for finding a plan.
    private const double RelaxationShare = 0.5;

    private readonly Problem problem = whole.Problem;
    private readonly BendersCuts cuts = new(whole);
    private readonly ConcurrentDictionary<int[], bool> relaxed = new(Tallies.Comparer);
    private readonly ConcurrentDictionary<int[], Bound> bounds = new(Tallies.Comparer);

    public IReadOnlyList<TallyCut> Cuts => cuts.All;

    /// <summary>No plan with this tally costs less, as far as is known.</summary>
    public Bound Estimate(int[] tally)
    {
        var estimate = bounds.GetValueOrDefault(tally, Bound.None);
        foreach (var cut in Cuts)
            estimate = Bound.Max(estimate, cut.BoundAt(tally));
        WorkClock.Spend(Effort.Number * (Cuts.Count + 10) * (tally.Length + 5));
        return estimate;
    }

    /// <summary>Whether the crops of this tally have been sought in whole numbers.</summary>
    public bool WasSolved(int[] tally) => bounds.ContainsKey(tally);

    /// <summary>Solves the linear relaxation at a tally, even one that no layout has, and keeps its cut.</summary>
    public Bound Relax(Job job, int[] tally, Budget budget)
    {
        if (relaxed.TryAdd([.. tally], true) && problem.CropsUnder(tally) is { } crops)
        {
            Multipliers? ray = null;
            var board = job.Solve(crops.Problem, budget, part => ray = SolveRelaxation(part));
            if ((ray ?? board.Multipliers) is { } prices)
                cuts.Add(job, Widen(prices, crops), isFeasibility: ray is not null);
        }

        return Estimate(tally);
    }

    /// <summary>
    /// Offers the best crops for a layout, and gives a bound for its tally. The relaxation need not have whole
    /// numbers, so that bound may lie above every cut.
    /// </summary>
    public Bound Solve(Job job, IReadOnlyList<int> layout, Budget budget)
    {
        int[] trees = [.. layout];
        var tally = problem.TallyOf(trees)!;
        var bound = Relax(job, tally, budget.Share(RelaxationShare));
        if (job.Board.CutsOff(bound))
            return bound;

        double? Judge(Column[] columns) => problem.Referee!(new Proposal(columns, trees));
        if (problem.CropsUnder(tally, problem.Referee is null ? null : Judge) is { } crops)
        {
            bound = Bound.Max(bound, SolveInIntegers(job, crops, trees, budget));
        }
        else
        {
            // Trees take every plot. That is no plan, or none better than the best.
            job.Offer(new Proposal([], trees));
            bound = Bound.Exact(job.Board.BestCost);
        }

        return bounds.AddOrUpdate(tally, bound, (_, known) => Bound.Max(known, bound));
    }

    // Posts multipliers, or gives a ray.
    private static Multipliers? SolveRelaxation(Job part)
    {
        var crops = part.Problem;
        var isOnlyNeighbours = crops.HasNeighbours && crops.Rows.Length == 0;
        var isLarge = part.IsLarge(crops.Conflicts.RowCount + crops.Slopes.Count(double.IsFinite), MostRowsInMaster);
        if (!crops.HasUnlimitedClass && (isOnlyNeighbours || isLarge))
        {
            new VolumeAlgorithm(part).Run(part.Budget);
            return part.Board.IsInfeasible ? part.Board.Multipliers : null;
        }

        using var generation = new ColumnGeneration(part);
        generation.SolveRoot(part.Budget);
        return generation.Ray;
    }

    private Bound SolveInIntegers(Job job, CropProblem crops, int[] trees, Budget budget)
    {
        Solution? offered = null;
        void Hear(Scoreboard part)
        {
            if (part.Best is { } best && !ReferenceEquals(best, offered) && best.Cost < job.Board.BestCost)
            {
                offered = best;
                job.Offer(new Proposal([.. best.Columns.Select(crops.InWhole)], trees));
            }

            // A part whose bound has passed the best plan is of no more interest.
            if (job.Board.CutsOff(part.Bound))
                part.Close();
        }

        var board = job.Solve(crops.Problem, budget, part => Search(part, crops), Hear);
        if (board.IsUnbounded)
            job.Board.DeclareUnbounded();
        return board.Bound;
    }

    // Cells whose class has not changed begin with their rotations in the best plan.
    private void Search(Job part, CropProblem crops)
    {
        if (!part.IsLarge(CompactModel.Size(crops.Problem), SmallFlow))
            CompactSolver.Solve(part);
        if (part.Budget.IsSpent)
            return;
        var known = (whole.Board.Best ?? whole.Board.Hint).Columns
            .Select(column => column with { Class = Array.BinarySearch(crops.Classes, column.Class) });
        part.Board.Hint = new Proposal([.. known.Where(column => column.Class >= 0)]);
        part.Offer(part.Board.Hint);
        solveCrops(part);
    }

    private Multipliers Widen(Multipliers prices, CropProblem crops)
    {
        var wide = Multipliers.Zero(problem) with { Rows = prices.Rows };
        var periods = problem.Model.Periods;
        foreach (var (own, conflict) in crops.Conflicts.Index())
            Array.Copy(prices.Conflicts, own * periods, wide.Conflicts, conflict * periods, periods);
        return wide;
    }
}
