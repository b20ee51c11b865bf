using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>The question that a branch asks of a plot: whether it takes up a period of a channel.</summary>
/// <param name="Channel">The channel.</param>
/// <param name="Period">The period, from 1.</param>
/// <param name="Price">What that costs it at the multipliers.</param>
internal sealed record Occupation(int Channel, int Period, double Price);

/// <summary>
/// Branches on whether a plot takes up a period of its conflicts with its neighbours, since to bar one planting would
/// only let it sow a period later. Dear periods come first, and then those whose branches have raised the bound on any plot.
/// </summary>
internal sealed class OccupancyRule(Problem problem) : IBranchingRule
{
    private const int AnyPlot = -1;
    private const int MostCandidates = 100;

    // Added to every price, as a share of the plot's stake.
    private const double LeastPrice = 0.01;

    // The wider mean counts as so many observations.
    private const double PriorWeight = 0.5;

    private readonly Dictionary<(CropSequenceGraph, int Channel, int Period), int[]> occupants = [];

    // The rise for each unit of flow and of price.
    private readonly Dictionary<(int Class, int Channel, int Period, bool IsUp), (double Sum, int Count)> rises = [];
    private (double Sum, int Count) typical = (1, 1);

    // By class and channel: its conflicts with its neighbours.
    private readonly ILookup<int, int>[] conflictsOf = [.. problem.Conflicts.Memberships.Select(own =>
        own.Where(member => problem.Model.Conflicts[member.Conflict].IsBetweenPlots()).ToLookup(member => member.Channel, member => member.Conflict))];

    /// <summary>The best first. There are none if every plot takes up each period wholly or not at all.</summary>
    public IReadOnlyList<Branch> Candidates(Dictionary<(int Class, int Move), double> flows, Multipliers multipliers)
    {
        var standing = new Dictionary<(int Class, int Channel, int Period), double>();
        foreach (var ((c, move), flow) in flows.Where(pair => pair.Key.Move != problem.Classes[pair.Key.Class].Use))
        {
            var graph = problem.Classes[c].Graph;
            foreach (var channel in conflictsOf[c].Select(conflicts => conflicts.Key).Where(channel => Takes(graph, move, channel)))
            {
                foreach (var period in graph.PeriodsOf(graph.Moves[move]))
                    standing[(c, channel, period)] = standing.GetValueOrDefault((c, channel, period)) + flow;
            }
        }

        WorkClock.Spend(Effort.Item * ((5 * flows.Count) + (5 * standing.Count)));
        var branches = standing.Where(pair => Tolerances.Fractionality(pair.Value) > 0).Select(pair =>
        {
            var (c, channel, period) = pair.Key;
            var price = conflictsOf[c][channel].Sum(k => multipliers.Conflicts[(k * problem.Model.Periods) + period - 1]) + (LeastPrice * problem.Stakes[c]) + 1e-9;
            return new Branch(c, Standing(c, channel, period), pair.Value, 0) { Occupation = new Occupation(channel, period, price) };
        });
        return [.. branches.OrderByDescending(Score).Take(MostCandidates)];
    }

    public IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions) => Candidates(plan.Flows(), plan.Prices);

    public Branch Choose(IReadOnlyList<Branch> candidates) => candidates.MaxBy(Score)!;

    public void Learn(Side side, double rise)
    {
        if (side.Branch.Occupation is not var (channel, period, price))
            return;
        var rate = Math.Max(0, rise) / (price * Math.Max(0.05, side.Branch.Distance(side.IsUp)));
        typical = (typical.Sum + rate, typical.Count + 1);
        foreach (var key in new[] { side.Branch.Class, AnyPlot }.Select(c => (c, channel, period, side.IsUp)))
        {
            var (sum, count) = rises.GetValueOrDefault(key);
            rises[key] = (sum + rate, count + 1);
        }
    }

    private double Score(Branch branch) => ExpectedRise(branch, isUp: true) * ExpectedRise(branch, isUp: false);

    private double ExpectedRise(Branch branch, bool isUp)
    {
        var (channel, period, price) = branch.Occupation!;
        double Mean(int c, double prior) => rises.GetValueOrDefault((c, channel, period, isUp)) is var (sum, count) ? (sum + (PriorWeight * prior)) / (count + PriorWeight) : prior;
        return price * branch.Distance(isUp) * Mean(branch.Class, Mean(AnyPlot, typical.Sum / typical.Count));
    }

    private bool Takes(CropSequenceGraph graph, int move, int channel) => problem.Model.Channels[channel].Lengths[graph.Moves[move].Crop] > 0;

    private int[] Standing(int plotClass, int channel, int period)
    {
        var graph = problem.Classes[plotClass].Graph;
        if (!occupants.TryGetValue((graph, channel, period), out var moves))
            occupants[(graph, channel, period)] = moves = [.. graph.MovesStandingIn(period).Where(move => Takes(graph, move, channel))];
        return moves;
    }
}
