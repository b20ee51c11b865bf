using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Pricing;

/// <summary>Turns prices on the rows of conflicts into prices on the moves of one class, by running sums.</summary>
internal sealed class OccupancyPrices
{
    private readonly LoweredModel model;
    private readonly int periods;

    // By channel: a price for each period, shifted by one to make room for the running sum. A cycle has two laps.
    private readonly double[][] byChannel;
    private readonly List<int> touched = [];
    private readonly bool[] isTouched;

    // By graph and channel.
    private readonly Dictionary<CropSequenceGraph, Stay[]?[]> stays = [];

    public OccupancyPrices(Problem problem)
    {
        model = problem.Model;
        periods = model.Periods;
        byChannel = [.. model.Channels.Select(_ => new double[(model.IsCyclic ? 2 * periods : periods) + 1])];
        isTouched = new bool[byChannel.Length];
    }

    /// <summary>The prices of a channel by period, to add to.</summary>
    public Span<double> Of(int channel)
    {
        var prices = byChannel[channel].AsSpan(1, periods);
        if (!isTouched[channel])
        {
            isTouched[channel] = true;
            touched.Add(channel);
            prices.Clear();
        }

        return prices;
    }

    /// <summary>Adds to each move what it takes up, and starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PlotClass plots, Span<double> prices)
    {
        if (touched.Count == 0)
            return;
        if (!stays.TryGetValue(plots.Graph, out var staysOf))
        {
            staysOf = new Stay[byChannel.Length][];
            stays.Add(plots.Graph, staysOf);
        }

        foreach (var channel in touched)
        {
            var sums = byChannel[channel];
            var sum = 0.0;
            for (var t = 1; t <= periods; t++)
            {
                sum += sums[t];
                sums[t] = sum;
            }

            for (var t = periods + 1; t < sums.Length; t++)
                sums[t] = sum + sums[t - periods];
            staysOf[channel] ??= StaysIn(plots.Graph, model.Channels[channel]);
            foreach (var stay in staysOf[channel]!)
                prices[stay.Move] += sums[stay.To] - sums[stay.From];
            isTouched[channel] = false;
        }

        touched.Clear();
    }

    private Stay[] StaysIn(CropSequenceGraph graph, Channel channel)
    {
        var found = new List<Stay>();
        for (var m = 0; m < graph.Moves.Length; m++)
        {
            var (crop, start, _, _) = graph.Moves[m];
            var from = start - 1 + channel.Offsets[crop];
            var length = channel.Lengths[crop];
            if (length <= 0)
                continue;
            if (model.IsCyclic)
                found.Add(new Stay(m, from % periods, (from % periods) + length));
            else if (from < periods)
                found.Add(new Stay(m, from, Math.Min(periods, from + length)));
        }

        return [.. found];
    }

    /// <summary>A move takes up the periods after <paramref name="From"/>, up to <paramref name="To"/>.</summary>
    private readonly record struct Stay(int Move, int From, int To);
}
