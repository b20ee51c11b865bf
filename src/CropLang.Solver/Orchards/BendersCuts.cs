using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// The cuts on the tallies. They are Lagrangian bounds with the counts left open, so they hold for every layout
/// whatever the multipliers are. All threads share them.
/// </summary>
internal sealed class BendersCuts
{
    // Cuts that agree to this share say the same.
    private const double Alike = 1e-10;

    // A ray whose slopes are all smaller than this is not scaled up further.
    private const double LeastSlope = 1e-3;

    // The terms of rounding that are allowed for mixing cuts with each other.
    private const int MixedTerms = 1000;

    private readonly Problem problem;
    private readonly Lagrangian lagrangian;
    private readonly Lock gate = new();

    // Cuts are summed cell by cell, and mixed with each other.
    private readonly double rounding;
    private volatile TallyCut[] cuts = [];

    public BendersCuts(Job job)
    {
        problem = job.Problem;
        lagrangian = new Lagrangian(problem, job.NewPricer());
        rounding = Tolerances.OfSum((2 * problem.Layout.Cells.Count) + problem.TallySize + MixedTerms);

        // Under some covers a cell has no rotation at all.
        var (_, rotations, floor) = lagrangian.Evaluate(Multipliers.Zero(problem));
        var barred = new double[problem.TallySize];
        foreach (var (c, plots) in problem.Classes.Index())
            barred[c] = plots.IsInLayout && rotations[c].Rotation is null ? 1 : 0;
        if (floor.IsInfeasible || barred.Contains(1))
            cuts = [new TallyCut(floor.IsInfeasible ? 1 : 0, barred, IsFeasibility: true)];
        Add(job, Multipliers.Zero(problem), isFeasibility: false);
    }

    public IReadOnlyList<TallyCut> All => cuts;

    /// <summary>Adds the cut of some multipliers, or of a ray, and posts the bound that it gives by itself.</summary>
    public void Add(Job job, Multipliers multipliers, bool isFeasibility)
    {
        lock (gate)
        {
            var cut = CutAt(multipliers, isFeasibility);
            if (!double.IsFinite(cut.Constant) || cuts.Any(known => IsSame(known, cut)))
                return;
            cuts = [.. cuts, cut];
            var least = Least(cut);
            if (!isFeasibility)
                job.Raise(Bound.Exact(least));
            else if (least > TallyCut.Margin)
                job.Raise(Bound.Infeasible);
        }
    }

    private static bool IsSame(TallyCut one, TallyCut other)
    {
        var pairs = one.Slopes.Append(one.Constant).Zip(other.Slopes.Append(other.Constant));
        return one.IsFeasibility == other.IsFeasibility
            && pairs.All(pair => Math.Abs(pair.First - pair.Second) <= Alike * (1 + Math.Abs(pair.First)));
    }

    private TallyCut CutAt(Multipliers multipliers, bool isFeasibility)
    {
        var costWeight = isFeasibility ? 0 : 1;
        multipliers = problem.Admissible(multipliers, costWeight);
        var (_, rotations, floor) = lagrangian.Evaluate(multipliers, costWeight);
        var slopes = new double[problem.TallySize];
        foreach (var (c, plots) in problem.Classes.Index())
            slopes[c] = plots.IsInLayout && double.IsFinite(rotations[c].Value) ? rotations[c].Value : 0;
        foreach (var (k, trees) in problem.Layout.TreeClasses.Index())
        {
            var sum = default(ExactSum);
            sum.Add(costWeight * trees.Cost);
            foreach (var (row, value) in trees.Terms)
                sum.Add(-multipliers.Rows[row] * value);
            slopes[problem.Classes.Length + k] = Bound.Of(sum).Safe;
        }

        var scale = isFeasibility ? 1 / Math.Max(LeastSlope, slopes.Max(Math.Abs)) : 1;
        double Lowered(double number) => scale * (number - (rounding * Math.Abs(number)));
        return new TallyCut(Lowered(floor.Safe), [.. slopes.Select(Lowered)], isFeasibility);
    }

    // As if each cell could choose its cover, or a tree, by itself.
    private double Least(TallyCut cut)
    {
        var layout = problem.Layout;
        WorkClock.Spend(Effort.Item * 3 * layout.Cells.Count);
        int EntryOf(int site) => problem.Classes.Length + layout.TreeClassOf[site];
        double LeastOf(GridCell cell, int[] classes) =>
            classes.Concat(cell.Sites.Select(EntryOf)).Min(entry => cut.Slopes[entry]);
        return cut.Constant + layout.Cells.Zip(layout.ClassesOf, LeastOf).Sum();
    }
}
