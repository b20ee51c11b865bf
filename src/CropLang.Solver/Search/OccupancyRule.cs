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
/// only let it sow a period later. Dear periods come first, and then those whose branches have raised the bound on any
/// plot.
/// </summary>
internal sealed class OccupancyRule(Problem problem) : IBranchingRule
{
    private const int AnyPlot = -1;

    // A node keeps its candidates while it waits. More leave a later choice freer, and take memory.
    private const int MostCandidates = 100;

    // Rises are measured against the price, so a share of the plot's stake and a trifle are added to keep it above 0.
    private const double LeastPriceShare = 0.01;
    private const double LeastPrice = 1e-9;

    // A side that hardly moves the flow would make any rise look huge.
    private const double LeastDistance = 0.05;

    // The wider mean counts as so many observations: few, so that a branch's own soon prevail.
    private const double PriorWeight = 0.5;

    private readonly Dictionary<(CropSequenceGraph, int Channel, int Period), int[]> occupants = [];

    // By class and channel: its conflicts with its neighbours.
    private readonly ILookup<int, int>[] conflictsOf = [.. problem.Conflicts.Memberships.Select(own => own
        .Where(member => problem.Model.Conflicts[member.Conflict].IsBetweenPlots())
        .ToLookup(member => member.Channel, member => member.Conflict))];

    // The rise for each unit of flow and of price.
    private readonly Dictionary<(int Class, int Channel, int Period, bool IsUp), Rises> rises = [];
    private Rises typical = new(Sum: 1, Count: 1);

    /// <summary>The best first. There are none if every plot takes up each period wholly or not at all.</summary>
    public IReadOnlyList<Branch> Candidates(Dictionary<(int Class, int Move), double> flows, Multipliers multipliers)
    {
        var occupied = Occupied(flows);
        WorkClock.Spend(Effort.Item * ((5 * flows.Count) + (5 * occupied.Count)));
        var branches = occupied.Where(pair => Tolerances.Fractionality(pair.Value) > 0).Select(pair =>
        {
            var (c, channel, period) = pair.Key;
            var occupation = new Occupation(channel, period, PriceOf(c, channel, period, multipliers));
            return new Branch(c, Occupants(c, channel, period), pair.Value, Split: 0) { Occupation = occupation };
        });
        return [.. branches.OrderByDescending(Score).Take(MostCandidates)];
    }

    public IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions) =>
        Candidates(plan.Flows(), plan.Prices);

    public Branch Choose(IReadOnlyList<Branch> candidates) => candidates.MaxBy(Score)!;

    public void Learn(Side side, double rise)
    {
        if (side.Branch.Occupation is not { } occupation)
            return;
        var (channel, period, price) = occupation;
        var rate = Math.Max(0, rise) / (price * Math.Max(LeastDistance, side.Branch.Distance(side.IsUp)));
        typical = typical.With(rate);
        foreach (var c in new[] { side.Branch.Class, AnyPlot })
        {
            var key = (c, channel, period, side.IsUp);
            rises[key] = rises.GetValueOrDefault(key).With(rate);
        }
    }

    // The flow that takes up each period of each channel in which a plot meets its neighbours.
    private Dictionary<(int Class, int Channel, int Period), double> Occupied(
        Dictionary<(int Class, int Move), double> flows)
    {
        var occupied = new Dictionary<(int Class, int Channel, int Period), double>();
        foreach (var ((c, move), flow) in flows.Where(pair => pair.Key.Move != problem.Classes[pair.Key.Class].Use))
        {
            var graph = problem.Classes[c].Graph;
            var channels = conflictsOf[c].Select(conflicts => conflicts.Key);
            foreach (var channel in channels.Where(channel => Takes(graph, move, channel)))
            {
                foreach (var period in graph.PeriodsOf(graph.Moves[move]))
                    occupied[(c, channel, period)] = occupied.GetValueOrDefault((c, channel, period)) + flow;
            }
        }

        return occupied;
    }

    private double PriceOf(int plotClass, int channel, int period, Multipliers multipliers)
    {
        var periods = problem.Model.Periods;
        var price = conflictsOf[plotClass][channel].Sum(k => multipliers.Conflicts[(k * periods) + period - 1]);
        return price + (LeastPriceShare * problem.Stakes[plotClass]) + LeastPrice;
    }

    private double Score(Branch branch) => ExpectedRise(branch, isUp: true) * ExpectedRise(branch, isUp: false);

    private double ExpectedRise(Branch branch, bool isUp)
    {
        var (channel, period, price) = branch.Occupation!;
        double Mean(int c, double prior)
        {
            var (sum, count) = rises.GetValueOrDefault((c, channel, period, isUp));
            return (sum + (PriorWeight * prior)) / (count + PriorWeight);
        }

        var onAnyPlot = Mean(AnyPlot, prior: typical.Sum / typical.Count);
        return price * branch.Distance(isUp) * Mean(branch.Class, prior: onAnyPlot);
    }

    private bool Takes(CropSequenceGraph graph, int move, int channel) =>
        problem.Model.Channels[channel].Lengths[graph.Moves[move].Crop] > 0;

    private int[] Occupants(int plotClass, int channel, int period)
    {
        var graph = problem.Classes[plotClass].Graph;
        if (!occupants.TryGetValue((graph, channel, period), out var moves))
        {
            moves = [.. graph.MovesStandingIn(period).Where(move => Takes(graph, move, channel))];
            occupants.Add((graph, channel, period), moves);
        }

        return moves;
    }
}
