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
    // A better bound on the hull shortens the walk, but each round solves crops.
    private const int MostRounds = 60;

    // Each guide rules out more paths, and costs an addition on every arc. Up to half of them are mixtures.
    private const int MostGuides = 10;

    // These two limit the memory.
    private const int MostRemembered = 8_000_000;
    private const int MostNodes = 4_000_000;

    // What the crops of a layout may take while it only serves to find cuts.
    private const double WorkForGuess = 2;

    // A step is too short to ask for the budget and the best plan in each.
    private const int StepsBetweenChecks = 4096;

    // A little less than a long holds.
    private const double MostCodes = 9e18;

    private readonly Problem problem = job.Problem;
    private readonly List<Guide> guides = [];
    private readonly HashSet<(int Node, long Tally)> seen = [];
    private readonly List<int> trees = [];
    private long[]? gainCodes;

    // By site and guide: the cut's value on the path so far.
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

    private void Run(Budget budget)
    {
        BoundHull(budget);
        if (budget.IsSpent)
            return;
        foreach (var cut in crops.Cuts.OrderBy(cut => cut.IsFeasibility).TakeLast(MostGuides - guides.Count))
            guides.Add(new Guide(cut, diagram));

        gainCodes = EncodeGains();
        double[] atStart = [.. guides.Select(guide => guide.Cut.At(diagram.Start))];
        sums = [.. Enumerable.Range(0, problem.Layout.Sites.Count + 1).Select(_ => atStart.ToArray())];
        if (Walk(node: 0, site: 0, tallyCode: 0, budget))
            job.RaiseAmongBetter(solvedBound);
    }

    // Column generation over tallies: their duals mix the cuts, and the diagram gives the best layout for that mixture.
    private void BoundHull(Budget budget)
    {
        List<int[]> tallies = [problem.TallyOf(job.Board.Best?.Trees ?? [])!];
        for (var round = 0; round < MostRounds && !budget.IsSpent; round++)
        {
            if (CutMixture.Of(crops.Cuts, tallies, budget) is not { } mixture)
                return;
            var guide = new Guide(mixture.Cut, diagram);
            guides.Insert(0, guide);
            if (guides.Count > MostGuides / 2)
                guides.RemoveAt(guides.Count - 1);
            job.Raise(Bound.Exact(mixture.Cut.At(diagram.Start) + guide.LeastToGo[0]));

            var layout = diagram.Follow(guide.GainValues, guide.LeastToGo);
            var cutsBefore = crops.Cuts.Count;
            var tally = problem.TallyOf(layout)!;
            crops.Relax(job, mixture.MeanTally, budget.Within(WorkForGuess));
            if (!job.Board.CutsOff(crops.Estimate(tally)))
                crops.Solve(job, layout, budget.Within(WorkForGuess));
            if (!tallies.Contains(tally, Tallies.Comparer))
                tallies.Add(tally);
            else if (crops.Cuts.Count == cutsBefore)
                return;
        }
    }

    // A tally is remembered as one number, with a digit for each entry. Null if that does not fit.
    private long[]? EncodeGains()
    {
        var units = new long[problem.TallySize];
        var unit = 1L;
        var codes = 1.0;
        for (var entry = 0; entry < units.Length; entry++)
        {
            var radix = problem.MostInTally(entry) + 1;
            units[entry] = unit;
            unit = unchecked(unit * radix);
            codes *= radix;
        }

        return codes < MostCodes ? [.. diagram.Gains.Select(gain => gain.Sum(entry => units[entry]))] : null;
    }

    // False if the time ran out.
    private bool Walk(int node, int site, long tallyCode, Budget budget)
    {
        var isCheckDue = steps % StepsBetweenChecks == 0;
        steps++;
        if (isCheckDue)
        {
            ceiling = problem.Costs.Below(job.Board.BestCost);
            WorkClock.Spend(Effort.Item * 2 * Math.Min(steps, StepsBetweenChecks));
            if (budget.IsSpent)
                return false;
        }

        if (gainCodes is not null && !Visit(node, tallyCode))
            return true;
        if (node == diagram.Sink)
        {
            Settle(budget);
            return true;
        }

        // The arc that the latest mixture prefers comes first.
        var plantsFirst = guides is [var first, ..] && diagram.PrefersTree(node, first.GainValues, first.LeastToGo);
        foreach (var plants in (ReadOnlySpan<bool>)[plantsFirst, !plantsFirst])
        {
            var (head, gain) = diagram.Arc(node, plants);
            if (head < 0 || !Advance(site, head, gain))
                continue;
            if (plants)
                trees.Add(site);
            if (!Walk(head, site + 1, tallyCode + (gainCodes?[gain] ?? 0), budget))
                return false;
            if (plants)
                trees.RemoveAt(trees.Count - 1);
        }

        return true;
    }

    // False if the walk is known to have been here with this tally.
    private bool Visit(int node, long tallyCode) =>
        seen.Count < MostRemembered ? seen.Add((node, tallyCode)) : !seen.Contains((node, tallyCode));

    // False if a guide rules out every path that goes on from the arc's head.
    private bool Advance(int site, int head, int gain)
    {
        var before = sums[site];
        var after = sums[site + 1];
        for (var g = 0; g < before.Length; g++)
        {
            var guide = guides[g];
            var sum = before[g] + guide.GainValues[gain];
            after[g] = sum;
            if (sum + guide.LeastToGo[head] > (guide.Cut.IsFeasibility ? TallyCut.Margin : ceiling))
                return false;
        }

        return true;
    }

    private void Settle(Budget budget)
    {
        var bound = crops.Estimate(problem.TallyOf(trees)!);
        if (!job.Board.CutsOff(bound))
        {
            bound = crops.Solve(job, trees, budget);

            // There may be a better plan now, or no time left, so the next step checks.
            steps = 0;
        }

        solvedBound = Bound.Min(solvedBound, bound);
    }

    /// <summary>A cut, with the least that it can still gain from each node.</summary>
    private sealed class Guide
    {
        public Guide(TallyCut cut, LayoutDiagram diagram)
        {
            Cut = cut;
            GainValues = diagram.GainValues(cut.Slopes);
            LeastToGo = diagram.LeastToGo(GainValues);
        }

        public TallyCut Cut { get; }

        public double[] GainValues { get; }

        public double[] LeastToGo { get; }
    }
}
