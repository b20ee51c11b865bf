using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// What a plot must remember, and how each move changes it. A state is a vector: the previous crop, the precrop, the
/// length of the running fallow, the user's states, and the counters of the waits, those under <c>prefer</c> last.
/// </summary>
internal sealed class PlotAutomaton
{
    private const int Previous = 0;
    private const int Precrop = 1;
    private const int FallowRun = 2;
    private const int FirstState = 3;

    // More would make the label of a node too wide to read.
    private const int MostNamesShown = 3;

    private readonly BoundModel model;
    private readonly ModelReadings readings;
    private readonly WaitCounters waits;
    private readonly ForbidRule[][] forbids;
    private readonly Place place;
    private readonly int[] stateValues;
    private readonly int firstCounter;
    private readonly int longestFallow;
    private readonly SoftMarks marks;

    public PlotAutomaton(BoundModel model, ModelReadings readings, RulePlacement placement, Plot plot, bool[][] zones)
    {
        (this.model, this.readings) = (model, readings);
        waits = new WaitCounters(model, placement.InGraph.OfType<WaitRule>().Where(rule => !rule.IsSoft), plot);
        var allForbids = model.Rules.OfType<ForbidRule>();
        forbids = [.. model.Crops.Select(crop => allForbids.Where(rule => rule.Crops.Contains(crop)).ToArray())];
        stateValues = new int[model.States.Count];
        place = new Place(model) { Plot = plot, States = stateValues, Zones = zones };
        firstCounter = FirstState + model.States.Count;
        RequiredFallow = model.Rules.OfType<IncludeFallowRule>().Select(rule => rule.Periods).DefaultIfEmpty().Max();
        longestFallow = model.RulesAndPreferences
            .OfType<IncludeFallowRule>()
            .Select(rule => rule.Periods)
            .Where(length => length <= model.Calendar.Periods)
            .DefaultIfEmpty()
            .Max();
        marks = new SoftMarks(model, placement, plot, firstCounter + waits.Count);
    }

    /// <summary>The length of the unbroken fallow that a rotation must include, or 0.</summary>
    public int RequiredFallow { get; }

    public bool HasRested(int[] state) => RequiredFallow > 0 && state[FallowRun] >= RequiredFallow;

    /// <summary>Whether the state fits a plot on which nothing was ever planted.</summary>
    public static bool IsUnplanted(int[] state) => state[Precrop] == 0;

    public int[] Start(PlotFacts plot) =>
    [
        readings.AlikePrevious[plot.History.Count > 0 ? plot.History[plot.History.Count - 1].Index : 0],
        readings.AlikePrecrop[plot.History.LastOrDefault(crop => !crop.IsFallow)?.Index ?? 0],
        0,
        .. plot.StartStates,
        .. waits.After(plot.History, model.Calendar.Periods),
        .. marks.After(plot.History, model.Calendar.Periods),
    ];

    /// <summary>
    /// States from which every cycle is reached. The counters start at 0: they follow from the moves alone, and come
    /// right within a lap.
    /// </summary>
    public IEnumerable<int[]> CyclicSeeds()
    {
        var seeds = model.Crops
            .SelectMany(crop => new[] { 0, crop.Index }, (crop, previous) => (Previous: previous, Precrop: crop.Index))
            .Select(pair => (readings.AlikePrevious[pair.Previous], readings.AlikePrecrop[pair.Precrop]))
            .Distinct()
            .Select(pair => new[] { pair.Item1, pair.Item2, 0 });
        foreach (var state in model.States)
        {
            var values = Enumerable.Range(state.Low, state.High - state.Low + 1);
            seeds = seeds.SelectMany(seed => values.Select(value => (int[])[.. seed, value]));
        }

        return seeds.Select(seed => (int[])[.. seed, .. new int[waits.Count + marks.CounterCount]]);
    }

    /// <summary>The state after a move, or null if there is no such move.</summary>
    public int[]? Next(int[] state, Crop crop, int period)
    {
        if (waits.CounterOf(crop.Index) is >= 0 and var counter && state[firstCounter + counter] > 0)
            return null;

        var next = (int[])state.Clone();
        if ((stateValues.Length > 0 || forbids[crop.Index].Length > 0) && !ApplyUserRules(next, crop, period))
            return null;

        var periods = model.Calendar.Periods;
        next[Previous] = readings.AlikePrevious[crop.Index];
        next[Precrop] = crop.IsFallow ? state[Precrop] : readings.AlikePrecrop[crop.Index];
        next[FallowRun] = crop.IsFallow ? Math.Min(longestFallow, state[FallowRun] + 1) : 0;
        var periodsLeft = model.Calendar.IsCyclic ? periods : Math.Max(0, periods + 1 - period - crop.Duration);
        waits.Advance(next, firstCounter, crop.Index, crop.Duration, periodsLeft);
        marks.Advance(next, crop, periodsLeft);
        return next;
    }

    /// <summary>
    /// What the aggregates read of a state when a crop is sown in it: previous, precrop, the user's states, then the
    /// marks.
    /// </summary>
    public int[] Context(int[] state, int[] next, Crop crop, int period)
    {
        var needs = readings.Needs[crop.Index];
        var context = new int[2 + stateValues.Length + marks.Count];
        (context[0], context[1]) = (needs.AlikePrevious[state[Previous]], needs.AlikePrecrop[state[Precrop]]);
        for (var s = 0; s < stateValues.Length; s++)
            context[2 + s] = needs.States[s] ? state[FirstState + s] : model.States[s].Low;
        try
        {
            for (var rule = 0; rule < marks.Count; rule++)
            {
                var isMarked = marks.Marks(rule, Locate(state, crop, period), state, next[FallowRun]);
                context[2 + stateValues.Length + rule] = isMarked ? 1 : 0;
            }

            return context;
        }
        catch (ModelException error)
        {
            throw place.Explain(error);
        }
    }

    public IEnumerable<string> Describe(int[] state)
    {
        for (var s = 0; s < stateValues.Length; s++)
            yield return $"{model.States[s].Name} {state[FirstState + s]}";
        if (readings.AlikePrevious.Any(first => first > 0))
            yield return "previous " + Names(crop => readings.AlikePrevious[crop.Index] == state[Previous]);
        if (readings.AlikePrecrop.Any(first => first > 0))
            yield return "precrop " + Names(crop => readings.AlikePrecrop[crop.Index] == state[Precrop]);
        if (state[FallowRun] > 0)
            yield return $"fallow for {state[FallowRun]}";
        foreach (var counter in Enumerable.Range(0, waits.Count).Where(counter => state[firstCounter + counter] > 0))
        {
            var waiting = Names(crop => waits.CounterOf(crop.Index) == counter);
            yield return $"wait {state[firstCounter + counter]} for {waiting}";
        }
    }

    private string Names(Func<Crop, bool> chosen)
    {
        var names = model.Crops.Where(chosen).Select(crop => crop.Name).ToList();
        return string.Join("/", names.Take(MostNamesShown)) + (names.Count > MostNamesShown ? "/..." : "");
    }

    private Place Locate(int[] state, Crop crop, int period)
    {
        (place.Crop, place.Period) = (crop, period);
        (place.Previous, place.Precrop) = (model.Crops[state[Previous]], model.Crops[state[Precrop]]);
        Array.Copy(state, FirstState, stateValues, 0, stateValues.Length);
        return place;
    }

    private bool ApplyUserRules(int[] state, Crop crop, int period)
    {
        Locate(state, crop, period);
        try
        {
            foreach (var rule in forbids[crop.Index])
            {
                if (rule.Condition.Truth(place))
                    return false;
            }

            for (var s = 0; s < stateValues.Length; s++)
            {
                var value = model.States[s].Next(place, stateValues[s]);
                state[FirstState + s] = value;
                if (value < model.States[s].Low || value > model.States[s].High)
                    return false;
            }

            return true;
        }
        catch (ModelException error)
        {
            throw place.Explain(error);
        }
    }
}
