using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Core;

namespace CropLang.Solver.Pricing;

/// <summary>Turns prices on the rows of conflicts into prices on the moves of one class, by running sums over the periods.</summary>
internal sealed class OccupancyPrices
{
    private readonly LoweredModel model;
    private readonly int periods;

    // By channel: a price for each period, shifted by one to make room for the running sum.
    private readonly double[][] byChannel;
    private readonly int[][] cropsOf;
    private readonly List<int> touched = [];
    private readonly bool[] isTouched;

    // By crop: the touched channels that it takes up.
    private readonly List<(double[] Sums, int Offset, int Length)>[] spans;

    public OccupancyPrices(Problem problem)
    {
        (model, periods) = (problem.Model, problem.Model.Periods);
        byChannel = [.. model.Channels.Select(_ => new double[periods + 1])];
        cropsOf = [.. model.Channels.Select(channel => Enumerable.Range(0, channel.Lengths.Length).Where(crop => channel.Lengths[crop] > 0).ToArray())];
        isTouched = new bool[byChannel.Length];
        spans = [.. Enumerable.Range(0, model.Channels.Count == 0 ? 0 : model.Channels[0].Lengths.Length).Select(_ => new List<(double[], int, int)>())];
    }

    /// <summary>The prices of a channel by period, to add to.</summary>
    public Span<double> Of(int channel)
    {
        if (!isTouched[channel])
        {
            isTouched[channel] = true;
            touched.Add(channel);
            Array.Clear(byChannel[channel]);
        }

        return byChannel[channel].AsSpan(1);
    }

    /// <summary>Adds to each move what it takes up, and starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PlotClass plots, Span<double> prices)
    {
        if (touched.Count == 0)
            return;
        foreach (var list in spans)
            list.Clear();
        foreach (var channel in touched)
        {
            var sums = byChannel[channel];
            for (var t = 1; t < sums.Length; t++)
                sums[t] += sums[t - 1];
            foreach (var crop in cropsOf[channel])
                spans[crop].Add((sums, model.Channels[channel].Offsets[crop], model.Channels[channel].Lengths[crop]));
            isTouched[channel] = false;
        }

        touched.Clear();
        var moves = plots.Graph.Moves;
        for (var m = 0; m < moves.Length; m++)
        {
            foreach (var (sums, offset, length) in CollectionsMarshal.AsSpan(spans[moves[m].Crop]))
            {
                var from = moves[m].Start - 1 + offset;
                if (from >= periods)
                    from = model.IsCyclic ? from % periods : periods;
                var to = from + length;
                prices[m] += to <= periods ? sums[to] - sums[from] : sums[periods] - sums[from] + (model.IsCyclic ? sums[to - periods] : 0);
            }
        }
    }
}
