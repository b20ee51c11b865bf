using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>
/// Decides first which plots are used, where that costs anything, then what neighbours take up, and then on plantings by
/// their pseudo-costs. Where only the use costs anything there is nothing to learn from,
/// and the earliest arc is the better choice.
/// </summary>
internal sealed class PlotsFirstRule(Problem problem) : IBranchingRule
{
    private readonly EarliestArcRule earliest = new(problem);
    private readonly OccupancyRule occupancy = new(problem);
    private readonly Dictionary<((int, int, int), bool), (double Sum, int Count)> rises = [];
    private readonly Dictionary<(Compiler.Lowering.Graphs.CropSequenceGraph, int Crop, int Start), int[]> plantings = [];

    // The rise for each unit of flow and of stake, over all branches so far.
    private (double Sum, int Count) typical = (1e-3, 1);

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

        var perUnit = Math.Max(0, rise) / Math.Max(1e-3, branch.Distance(side.IsUp));
        var (sum, count) = rises.GetValueOrDefault((branch.Key, side.IsUp));
        rises[(branch.Key, side.IsUp)] = (sum + perUnit, count + 1);
        typical = (typical.Sum + (perUnit / Math.Max(1e-12, problem.Stakes[branch.Class])), typical.Count + 1);
    }

    private Branch? OnUse(Dictionary<(int Class, int Move), double> flows, Restrictions restrictions)
    {
        var (best, bestScore) = ((Branch?)null, 0.0);
        foreach (var (c, plots) in problem.Classes.Index())
        {
            // A plot in full use is pinned too, or the proof below this node would have to be repeated for each plot that might replace it.
            var flow = flows.GetValueOrDefault((c, plots.Use));
            var isLoose = problem.CostsOnlyUse && flow > plots.Count - Tolerances.Whole && !restrictions.MustUse[c] && problem.IdleRotations[c].Length > 0;
            var score = Math.Abs(plots.Costs[plots.Use]) * (isLoose ? 1e-7 : Tolerances.Fractionality(flow));
            if (score > bestScore)
                (best, bestScore) = (new Branch(c, [plots.Use], flow, isLoose ? plots.Count!.Value - 1 : (int)flow), score);
        }

        return best;
    }

    // Only where the conflicts, and not the rows, are what holds the relaxation back.
    private Branch? OnOccupancy(Dictionary<(int Class, int Move), double> flows, Multipliers duals) =>
        duals.Conflicts.Sum() > duals.Rows.Select((dual, row) => Math.Abs(dual) * problem.RowScales[row]).Sum()
        && occupancy.Candidates(flows, duals) is [var best, ..] ? best : null;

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
        var prior = (problem.Stakes[branch.Class] + 1e-12) * typical.Sum / typical.Count;
        return branch.Distance(isUp) * (sum + prior) / (count + 1);
    }

    // The moves that sow the same crop in the same period, whatever they find there.
    private int[] PlantingOf(int plotClass, int move)
    {
        var graph = problem.Classes[plotClass].Graph;
        var (crop, start, _, _) = graph.Moves[move];
        if (!plantings.TryGetValue((graph, crop, start), out var moves))
            plantings[(graph, crop, start)] = moves = [.. graph.MovesStandingIn(start).Where(other => graph.Moves[other].Crop == crop && graph.Moves[other].Start == start)];
        return moves;
    }
}
