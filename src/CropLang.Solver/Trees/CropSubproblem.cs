using System.Collections.Concurrent;
using CropLang.Solver.Compact;
using CropLang.Solver.Core;
using CropLang.Solver.Master;
using CropLang.Solver.Methods;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Trees;

/// <summary>
/// Benders' subproblem: the crops under a given tally. Its cuts are Lagrangian bounds with the counts left open, so they
/// hold for every layout whatever the multipliers are. All threads share one.
/// </summary>
internal sealed class CropSubproblem
{
    // HiGHS settles a flow of this size at once, however many cells it carries.
    private const int SmallFlow = 3_000;

    private readonly Problem problem;
    private readonly Scoreboard whole;
    private readonly Lock gate = new();
    private readonly Lagrangian lagrangian;
    private readonly ConcurrentDictionary<int[], bool> relaxed = new(Tallies.Comparer);
    private readonly ConcurrentDictionary<int[], double> bounds = new(Tallies.Comparer);
    private volatile TallyCut[] cuts = [];

    public CropSubproblem(Job job)
    {
        (problem, whole, lagrangian) = (job.Problem, job.Board, new Lagrangian(job.Problem, job.NewPricer()));
        AddCut(Multipliers.Zero(problem), isFeasibility: false);
    }

    public IReadOnlyList<TallyCut> Cuts => cuts;

    /// <summary>No plan with this tally costs less, as far as is known. Infinite if there is none.</summary>
    public double Estimate(int[] tally)
    {
        var estimate = bounds.GetValueOrDefault(tally, double.NegativeInfinity);
        foreach (var cut in cuts)
            estimate = Math.Max(estimate, !cut.IsFeasibility ? cut.At(tally) : cut.At(tally) > TallyCut.Tolerance ? double.PositiveInfinity : estimate);
        return estimate;
    }

    /// <summary>Whether the crops of this tally have been sought in whole numbers.</summary>
    public bool WasSolved(int[] tally) => bounds.ContainsKey(tally);

    /// <summary>Solves the linear relaxation at a tally, which need not be that of any layout, and keeps its cut.</summary>
    public double Relax(Job job, int[] tally, Deadline deadline)
    {
        if (relaxed.TryAdd([.. tally], true) && problem.CropsUnder(tally) is { } crops)
        {
            Multipliers? ray = null;
            var board = job.Solve(crops.Problem, deadline, part =>
            {
                if (!Strategy.For(part.Problem).UsesMaster)
                {
                    new VolumeAlgorithm(part).Run(part.Deadline);
                    return;
                }

                using var generation = new ColumnGeneration(part);
                generation.SolveRoot(part.Deadline);
                ray = generation.Ray;
            });
            if ((ray ?? board.Multipliers) is { } prices)
                AddCut(Widen(prices, crops), isFeasibility: ray is not null);
        }

        return Estimate(tally);
    }

    /// <summary>
    /// Offers the best crops for a layout, and gives a bound for its tally. The relaxation need not have whole numbers,
    /// so that bound may lie above every cut.
    /// </summary>
    public double Solve(Job job, IReadOnlyList<int> trees, Deadline deadline)
    {
        var tally = problem.TallyOf(trees)!;
        Column[] planted = [.. trees.Select(Column.OfTree)];
        var bound = Relax(job, tally, deadline.Share(0.5));
        if (job.Board.CutsOff(bound))
            return bound;
        if (problem.CropsUnder(tally) is not { } crops)
            return bounds[tally] = job.Board.Offer(planted) ? problem.Check(planted)!.Cost : double.PositiveInfinity;

        // A part whose bound has passed the best plan is of no more interest. Not disposed: a thread that HiGHS still holds may report later.
        var enough = new CancellationTokenSource();
        using var link = deadline.Token.Register(enough.Cancel);
        Solution? offered = null;
        void Hear(Scoreboard part)
        {
            if (part.Best is { } best && best != offered && (offered = best).Cost < job.Board.BestCost)
                job.Board.Offer([.. planted, .. best.Columns.Select(column => column with { Class = crops.Classes[column.Class] })]);
            if (job.Board.CutsOff(part.Bound))
                enough.Cancel();
        }

        var board = job.Solve(crops.Problem, deadline with { Token = enough.Token }, part => Search(part, crops), Hear);
        if (board.IsUnbounded)
            job.Board.DeclareUnbounded();
        return bounds.AddOrUpdate(tally, Math.Max(bound, board.Bound), (_, known) => Math.Max(known, board.Bound));
    }

    // Cells whose class has not changed begin with their rotations in the best plan.
    private void Search(Job part, CropProblem crops)
    {
        if (CompactModel.Size(crops.Problem) <= SmallFlow)
        {
            CompactMethod.Solve(part, part.Deadline);
            return;
        }

        var known = whole.Best?.Columns ?? whole.Hint;
        part.Board.Offer(part.Board.Hint = [.. known.Select(column => column with { Class = Array.BinarySearch(crops.Classes, column.Class) }).Where(column => column.Class >= 0)]);
        AutoMethod.Run(part);
    }

    private Multipliers Widen(Multipliers prices, CropProblem crops)
    {
        var (wide, periods) = (Multipliers.Zero(problem) with { Rows = prices.Rows }, problem.Model.Periods);
        foreach (var (own, conflict) in crops.Conflicts.Index())
            Array.Copy(prices.Conflicts, own * periods, wide.Conflicts, conflict * periods, periods);
        return wide;
    }

    private void AddCut(Multipliers multipliers, bool isFeasibility)
    {
        lock (gate)
        {
            var weight = isFeasibility ? 0 : 1;
            multipliers = problem.Admissible(multipliers, weight);
            var rotations = lagrangian.Evaluate(multipliers, weight).Rotations;
            var (constant, slopes, barred) = (lagrangian.Constant(multipliers, weight), new double[problem.TallySize], new double[problem.TallySize]);
            foreach (var (c, plots) in problem.Classes.Index())
            {
                var value = rotations[c].Value;
                if (plots.IsInLayout)
                    (slopes[c], barred[c]) = double.IsFinite(value) ? (value, 0) : (0, 1);
                else
                    constant += plots.Count is { } count ? count * value : value < -1e-9 * (isFeasibility ? 1 : problem.Stakes.Max()) ? double.NegativeInfinity : 0;
            }

            foreach (var (k, trees) in problem.Layout.TreeClasses.Index())
                slopes[problem.Classes.Length + k] = (weight * trees.Cost) - trees.Terms.Sum(term => multipliers.Rows[term.Row] * term.Value);

            // Under some covers a cell has no rotation at all, and so may a plot outside the grids.
            var hasNone = rotations.Where((rotation, c) => rotation.Rotation is null && problem.Classes[c] is { IsInLayout: false, Count: not null }).Any();
            if (cuts.Length == 0 && (hasNone || barred.Contains(1)))
                cuts = [new TallyCut(hasNone ? 1 : 0, barred, IsFeasibility: true)];
            var scale = isFeasibility ? 1 / Math.Max(1e-3, slopes.Max(Math.Abs)) : 1;
            var cut = new TallyCut(scale * constant, [.. slopes.Select(slope => scale * slope)], isFeasibility);
            if (!double.IsFinite(constant) || cuts.Any(known => IsSame(known, cut)))
                return;
            cuts = [.. cuts, cut];
            if (!isFeasibility)
                whole.Raise(Least(cut));
        }
    }

    // As if each cell could choose its cover, or a tree, by itself.
    private double Least(TallyCut cut) => cut.Constant + problem.Layout.Cells.Select((cell, i) =>
        problem.Layout.ClassesOf[i].Concat(cell.Sites.Select(site => problem.Classes.Length + problem.Layout.TreeClassOf[site])).Min(entry => cut.Slopes[entry])).Sum();

    private static bool IsSame(TallyCut one, TallyCut other) => one.IsFeasibility == other.IsFeasibility
        && one.Slopes.Append(one.Constant).Zip(other.Slopes.Append(other.Constant)).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-10 * (1 + Math.Abs(pair.First)));
}
