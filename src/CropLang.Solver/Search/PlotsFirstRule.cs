using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>
/// Decides first which plots are used, where that costs anything, then what neighbours take up, and then on plantings
/// by their pseudo-costs. Where only the use costs anything there is nothing to learn from, and the earliest arc is the
/// better choice.
/// </summary>
internal sealed class PlotsFirstRule(Problem problem) : IBranchingRule
{
    // A guess at the typical rise. It is small, so that the first real ones outweigh it.
    private const double FirstRise = 1e-3;

    // Rises are divided by these, and a side that hardly moves the flow would make any look huge.
    private const double LeastDistance = 1e-3;
    private const double LeastStake = 1e-12;

    // Less than any real fractionality, so that plots in full use are pinned last.
    private const double FractionalityOfFullUse = 1e-7;

    private readonly EarliestArcRule earliest = new(problem);
    private readonly OccupancyRule occupancy = new(problem);
    private readonly Dictionary<((int, int, int) Branch, bool IsUp), Rises> rises = [];
    private readonly Dictionary<(CropSequenceGraph, int Crop, int Start), int[]> plantings = [];

    // The rise for each unit of flow and of stake, over all branches so far.
    private Rises typical = new(FirstRise, Count: 1);

    public IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions)
    {
        var flows = plan.Flows();
        if (flows.Values.Any(flow => flow >= Tolerances.MostPlots))
            return [];
        var branch = OnUse(flows, restrictions)
            ?? OnOccupancy(flows, plan.Prices)
            ?? (problem.CostsOnlyUse ? null : OnPlanting(flows))
            ?? earliest.Earliest(flows);
        return branch is null ? [] : [branch];
    }

    public void Learn(Side side, double rise)
    {
        var branch = side.Branch;
        if (branch.Occupation is not null)
        {
            occupancy.Learn(side, rise);
            return;
        }

        var perUnit = Math.Max(0, rise) / Math.Max(LeastDistance, branch.Distance(side.IsUp));
        var key = (branch.Key, side.IsUp);
        rises[key] = rises.GetValueOrDefault(key).With(perUnit);
        typical = typical.With(perUnit / Math.Max(LeastStake, problem.Stakes[branch.Class]));
    }

    private Branch? OnUse(Dictionary<(int Class, int Move), double> flows, Restrictions restrictions)
    {
        Branch? best = null;
        var bestScore = 0.0;
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var flow = flows.GetValueOrDefault((c, plots.Use));

            // A plot in full use is pinned too, or the proof below this node would have to be repeated for each plot
            // that might replace it.
            var mayLieIdle = !restrictions.MustUse[c] && problem.IdleRotations[c].Length > 0;
            var isLoose = problem.CostsOnlyUse && mayLieIdle && flow > plots.Count - Tolerances.Whole;
            var fractionality = isLoose ? FractionalityOfFullUse : Tolerances.Fractionality(flow);
            var score = Math.Abs(plots.Costs[plots.Use]) * fractionality;
            if (score > bestScore)
            {
                best = new Branch(c, [plots.Use], flow, Split: isLoose ? plots.Count!.Value - 1 : (int)flow);
                bestScore = score;
            }
        }

        return best;
    }

    // Only where the conflicts, and not the rows, are what holds the relaxation back.
    private Branch? OnOccupancy(Dictionary<(int Class, int Move), double> flows, Multipliers duals)
    {
        var onRows = duals.Rows.Select((dual, row) => Math.Abs(dual) * problem.RowScales[row]).Sum();
        return duals.Conflicts.Sum() > onRows && occupancy.Candidates(flows, duals) is [var best, ..] ? best : null;
    }

    private Branch? OnPlanting(Dictionary<(int Class, int Move), double> flows) => flows
        .Where(pair => pair.Key.Move != problem.Classes[pair.Key.Class].Use)
        .GroupBy(pair => (pair.Key.Class, Moves: PlantingOf(pair.Key.Class, pair.Key.Move)), pair => pair.Value)
        .Select(planting => new Branch(planting.Key.Class, planting.Key.Moves, planting.Sum(), (int)planting.Sum()))
        .Where(branch => Tolerances.Fractionality(branch.Flow) > 0)
        .MaxBy(branch => ExpectedRise(branch, isUp: true) * ExpectedRise(branch, isUp: false));

    private double ExpectedRise(Branch branch, bool isUp)
    {
        // The typical rise counts as one observation.
        var (sum, count) = rises.GetValueOrDefault((branch.Key, isUp));
        var prior = (problem.Stakes[branch.Class] + LeastStake) * typical.Sum / typical.Count;
        return branch.Distance(isUp) * (sum + prior) / (count + 1);
    }

    // The moves that sow the same crop in the same period, whatever they find there.
    private int[] PlantingOf(int plotClass, int move)
    {
        var graph = problem.Classes[plotClass].Graph;
        var (crop, start, _, _) = graph.Moves[move];
        if (!plantings.TryGetValue((graph, crop, start), out var moves))
        {
            bool IsAlike(int other) => graph.Moves[other].Crop == crop && graph.Moves[other].Start == start;
            moves = [.. graph.MovesStandingIn(start).Where(IsAlike)];
            plantings.Add((graph, crop, start), moves);
        }

        return moves;
    }
}
