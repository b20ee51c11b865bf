using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// The <c>wait</c> rules of one plot as countdowns: how many periods each crop must still wait. Crops that always wait
/// alike share a counter.
/// </summary>
internal sealed class WaitCounters
{
    private readonly int[] counterOf;

    // By counter, then by the earlier crop.
    private readonly IReadOnlyList<int[]> setTo;

    public WaitCounters(BoundModel model, IEnumerable<WaitRule> rules, Plot plot)
    {
        var waits = model.Crops.Select(_ => new int[model.Crops.Count]).ToArray();
        foreach (var rule in rules)
        {
            foreach (var (from, to) in rule.Pairings)
            {
                foreach (var earlier in from.Members)
                {
                    var periods = rule.PeriodsAfter(earlier, plot, model);
                    foreach (var later in to.Members)
                        waits[later.Index][earlier.Index] = Math.Max(waits[later.Index][earlier.Index], periods);
                }
            }
        }

        var counters = new Interner<int[]>(ArrayComparer<int>.Instance);
        counterOf = [.. waits.Select(column => column.Any(periods => periods > 0) ? counters.Add(column) : -1)];
        setTo = counters.Items;
    }

    public int Count => setTo.Count;

    /// <summary>The counter that holds a crop back, or -1.</summary>
    public int CounterOf(int crop) => counterOf[crop];

    /// <summary>
    /// Lets a planting pass. No counter needs to exceed <paramref name="limit"/>, the periods that are left.
    /// </summary>
    public void Advance(int[] state, int offset, int crop, int duration, int limit)
    {
        for (var counter = 0; counter < setTo.Count; counter++)
        {
            var left = Math.Max(state[offset + counter] - duration, setTo[counter][crop]);
            state[offset + counter] = Math.Min(limit, left);
        }
    }

    /// <summary>The counters before period 1. Before the history lies fallow.</summary>
    public int[] After(IReadOnlyList<Crop> history, int periods)
    {
        var counters = new int[Count];
        foreach (var crop in history.Select(crop => crop.Index).Prepend(0))
            Advance(counters, 0, crop, 1, int.MaxValue);
        return [.. counters.Select(counter => Math.Min(counter, periods))];
    }
}
