using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// The preferences that a plot's graph follows. Each marks some moves: a <c>forbid</c> or a <c>wait</c> those that
/// break it, and an <c>include fallow</c> those that complete the fallow.
/// </summary>
internal sealed class SoftMarks
{
    private readonly IReadOnlyList<Rule> rules;

    // By rule: the countdowns of a wait, and where they begin in a state.
    private readonly (WaitCounters Counters, int First)[] waits;

    public SoftMarks(BoundModel model, RulePlacement placement, Plot plot, int firstCounter)
    {
        rules = RulesOf(model, placement);
        waits = new (WaitCounters, int)[rules.Count];
        for (var i = 0; i < rules.Count; i++)
        {
            var counters = new WaitCounters(model, rules[i] is WaitRule wait ? [wait] : [], plot);
            waits[i] = (counters, firstCounter + CounterCount);
            CounterCount += counters.Count;
        }
    }

    public int Count => rules.Count;

    public int CounterCount { get; }

    /// <summary>In the order of <see cref="MoveContext.Marks"/>.</summary>
    public static IReadOnlyList<Rule> RulesOf(BoundModel model, RulePlacement placement) => [.. model.Preferences
        .Where(rule => rule is ForbidRule or IncludeFallowRule || placement.InGraph.Contains(rule))];

    public IEnumerable<int> After(IReadOnlyList<Crop> history, int periods) =>
        waits.SelectMany(wait => wait.Counters.After(history, periods));

    public void Advance(int[] state, Crop crop, int limit)
    {
        foreach (var (counters, first) in waits)
            counters.Advance(state, first, crop.Index, crop.Duration, limit);
    }

    /// <summary>
    /// Whether a rule marks the move at a place, which finds this state and leaves a fallow of this length.
    /// </summary>
    public bool Marks(int rule, Place place, int[] state, int fallowRun) => rules[rule] switch
    {
        ForbidRule forbid => forbid.Crops.Contains(place.Crop!) && forbid.Condition.Truth(place),
        IncludeFallowRule rest => rest.Periods > 0 && fallowRun >= rest.Periods,
        _ => waits[rule].Counters.CounterOf(place.Crop!.Index) is >= 0 and var counter
            && state[waits[rule].First + counter] > 0,
    };
}
