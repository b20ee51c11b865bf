using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Proves the best layout on a <see cref="LayoutDiagram"/>. Mixtures of the cuts first bound the convex hull of all
/// tallies. Then every path that none of them rules out is walked, each node only once with each tally.
/// </summary>
internal sealed class DiagramSearch(Job job, CropSubproblem crops, LayoutDiagram diagram)
{
    private const int MostRounds = 60;
    private const double LargestEntry = 1e12;
    private const int MostGuides = 10;
    private const int MostRemembered = 8_000_000;
    private const int MostNodes = 4_000_000;

    // What the crops of a layout may take while it only serves to find cuts.
    private const double WorkForGuess = 2;

    private readonly Problem problem = job.Problem;
    private readonly List<Guide> guides = [];
    private readonly HashSet<(int Node, long Tally)> seen = [];
    private readonly List<int> trees = [];
    private long[]? gainCodes;
    private double[][] sums = [];
    private double ceiling;
    private long steps;

    // The least bound of the layouts whose crops were solved, whether to the end or not.
    private Bound solvedBound = Bound.Infeasible;

    /// <summary>Does nothing on a field that is too wide for a diagram.</summary>
    public static void Run(Job job, CropSubproblem crops)
    {
        if (LayoutDiagram.Build(job.Problem, MostNodes, job.Budget) is { } diagram)
            new DiagramSearch(job, crops, diagram).Run(job.Budget);
    }

    public void Run(Budget budget)
    {
        BoundHull(budget);
        if (budget.IsSpent)
            return;
        foreach (var cut in crops.Cuts.OrderBy(cut => cut.IsFeasibility).TakeLast(MostGuides - guides.Count))
            guides.Add(new Guide(cut, diagram));

        // A tally is remembered as one number, if it fits.
        var units = new long[problem.TallySize];
        var room = 1.0;
        for (var k = 0; k < units.Length; room *= problem.MostInTally(k++) + 1)
            units[k] = k == 0 ? 1 : unchecked(units[k - 1] * (problem.MostInTally(k - 1) + 1));
        gainCodes = room < 9e18 ? [.. diagram.Gains.Select(gain => gain.Sum(entry => units[entry]))] : null;
        sums = [.. Enumerable.Range(0, problem.Layout.Sites.Count + 1).Select(_ => guides.Select(guide => guide.Cut.At(diagram.Start)).ToArray())];
        if (Walk(0, 0, 0, budget))
            job.RaiseAmongBetter(solvedBound);
    }

    // Column generation over tallies: the duals of the cuts mix them, and the diagram gives the best layout for that mix.
    private void BoundHull(Budget budget)
    {
        List<int[]> tallies = [problem.TallyOf(job.Board.Best?.Trees ?? [])!];
        for (var round = 0; round < MostRounds && !budget.IsSpent && Mix(tallies, budget) is var (mix, mean); round++)
        {
            var guide = new Guide(mix, diagram);
            guides.Insert(0, guide);
            if (guides.Count > MostGuides / 2)
                guides.RemoveAt(guides.Count - 1);
            job.Raise(Bound.Exact(mix.At(diagram.Start) + guide.LeastToGo[0]));

            var (layout, known) = (diagram.Follow(guide.GainValues, guide.LeastToGo), crops.Cuts.Count);
            var tally = problem.TallyOf(layout)!;
            crops.Relax(job, mean, budget.Within(WorkForGuess));
            if (!job.Board.CutsOff(crops.Estimate(tally)))
                crops.Solve(job, layout, budget.Within(WorkForGuess));
            if (!tallies.Contains(tally, Tallies.Comparer))
                tallies.Add(tally);
            else if (crops.Cuts.Count == known)
                return;
        }
    }

    // Any weights give a valid bound once those of the optimality cuts add up to 1, so the penalty need not be large enough.
    private (TallyCut Mix, int[] Mean)? Mix(List<int[]> tallies, Budget budget)
    {
        var (cuts, program) = (crops.Cuts, new LinearProgram());
        foreach (var cut in cuts)
            program.AddRow(double.NegativeInfinity, 0);
        var whole = program.AddRow(1, 1);
        foreach (var tally in tallies)
            program.AddColumn(0, 1, [.. cuts.Select((cut, i) => (i, cut.At(tally))), (whole, 1)]);
        foreach (var sign in new[] { 1, -1 })
            program.AddColumn(sign, double.PositiveInfinity, [.. cuts.Select((cut, i) => (i, cut.IsFeasibility ? 0.0 : -sign))]);
        program.AddColumn(100 * (1 + cuts.Max(cut => (double?)cut.Slopes.Max(Math.Abs)) ?? 0), double.PositiveInfinity, [.. cuts.Select((cut, i) => (i, cut.IsFeasibility ? -1.0 : 0))]);

        if (program.Entries.Any(entry => Math.Abs(entry.Value) > LargestEntry))
            return null;
        using var highs = new HighsInstance();
        highs.Load(program, isInteger: false);
        if (highs.Run(budget) != HighsOutcome.Optimal)
            return null;
        var (values, _, duals) = highs.Solution();
        var total = cuts.Select((cut, i) => cut.IsFeasibility ? 0 : Math.Max(0, -duals[i])).Sum();
        double Mixed(Func<TallyCut, double> part) => cuts.Select((cut, i) => Math.Max(0, -duals[i]) / total * part(cut)).Sum();
        var entries = Enumerable.Range(0, problem.TallySize);
        return total < 0.5 ? null : (
            new TallyCut(Mixed(cut => cut.Constant - (cut.IsFeasibility ? TallyCut.Margin : 0)), [.. entries.Select(k => Mixed(cut => cut.Slopes[k]))], IsFeasibility: false),
            [.. entries.Select(k => (int)Math.Round(tallies.Select((tally, j) => values[j] * tally[k]).Sum()))]);
    }

    // False if the time ran out.
    private bool Walk(int node, int site, long code, Budget budget)
    {
        if (steps++ % 4096 == 0)
        {
            ceiling = problem.Costs.Below(job.Board.BestCost);
            WorkClock.Spend(Effort.Item * 2 * Math.Min(steps, 4096));
            if (budget.IsSpent)
                return false;
        }

        if (gainCodes is not null && (seen.Count < MostRemembered ? !seen.Add((node, code)) : seen.Contains((node, code))))
            return true;
        if (node == diagram.Sink)
            return Settle(budget);

        // The arc that the best mix prefers comes first.
        var plantsFirst = guides is [var first, ..] && diagram.Arc(node, plants: false) is var (to, by) && first.GainValues[by] + first.LeastToGo[to] > first.LeastToGo[node];
        foreach (var plants in (ReadOnlySpan<bool>)[plantsFirst, !plantsFirst])
        {
            var (head, gain) = diagram.Arc(node, plants);
            if (head < 0 || !Advance(site, head, gain))
                continue;
            if (plants)
                trees.Add(site);
            if (!Walk(head, site + 1, code + (gainCodes?[gain] ?? 0), budget))
                return false;
            if (plants)
                trees.RemoveAt(trees.Count - 1);
        }

        return true;
    }

    private bool Advance(int site, int head, int gain)
    {
        var (before, after) = (sums[site], sums[site + 1]);
        for (var g = 0; g < before.Length; g++)
        {
            var guide = guides[g];
            if ((after[g] = before[g] + guide.GainValues[gain]) + guide.LeastToGo[head] > (guide.Cut.IsFeasibility ? TallyCut.Margin : ceiling))
                return false;
        }

        return true;
    }

    private bool Settle(Budget budget)
    {
        var bound = crops.Estimate(problem.TallyOf(trees)!);
        if (!job.Board.CutsOff(bound))
            (bound, steps) = (crops.Solve(job, trees, budget), 0);
        solvedBound = Bound.Min(solvedBound, bound);
        return true;
    }

    /// <summary>A cut, with the least that it can still gain from each node.</summary>
    private sealed class Guide
    {
        public Guide(TallyCut cut, LayoutDiagram diagram)
        {
            (Cut, GainValues) = (cut, diagram.GainValues(cut.Slopes));
            LeastToGo = diagram.LeastToGo(GainValues);
        }

        public TallyCut Cut { get; }

        public double[] GainValues { get; }

        public double[] LeastToGo { get; }
    }
}
