using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Where to put the rules that can go either way. The optimum does not depend on it.</summary>
internal enum PlacementPolicy
{
    /// <summary>In the graph while it stays small.</summary>
    Automatic,
    Graph,
    Master,
}

/// <summary>
/// Which <c>wait</c> and <c>include</c> rules are states of the graph, and which are rows of the master.
/// </summary>
internal sealed record RulePlacement(IReadOnlyList<Rule> InGraph, IReadOnlyList<Rule> InMaster)
{
    // Each doubles the graph.
    private const int MostIncludeFlags = 6;

    // A rule that alone can multiply the states so much leaves the graph along with the heaviest.
    private const double HopelessGrowth = 100_000;

    public static RulePlacement Initial(BoundModel model, PlacementPolicy policy)
    {
        var movable = model.Rules
            .Where(rule => rule is WaitRule or IncludeRule)
            .Concat(model.Preferences.OfType<WaitRule>())
            .ToList();
        List<Rule> inMaster = policy == PlacementPolicy.Master
            ? movable
            : [.. movable.OfType<IncludeRule>().Skip(MostIncludeFlags)];
        return new RulePlacement([.. movable.Except(inMaster)], inMaster);
    }

    /// <summary>
    /// Moves the rule that multiplies the states most, and any that are nearly as bad, to the master.
    /// </summary>
    public RulePlacement WithoutHeaviest(BoundModel model)
    {
        var growth = InGraph.ToDictionary(rule => rule, rule => Growth(model, rule));
        var heaviest = growth.Values.Max();
        var moved = InGraph.Where(rule => growth[rule] == heaviest || growth[rule] > Math.Log(HopelessGrowth)).ToList();
        return new RulePlacement([.. InGraph.Except(moved)], [.. InMaster, .. moved]);
    }

    // The logarithm of the most states that a rule can add: a countdown for each pairing, or a flag.
    private static double Growth(BoundModel model, Rule rule)
    {
        if (rule is not WaitRule wait)
            return Math.Log(2);
        int LongestWait(CropPairing pairing) => pairing.From.Members
            .Select(crop => Math.Min(model.Calendar.Periods, wait.PeriodsAfter(crop, model.Plots[0], model)))
            .DefaultIfEmpty()
            .Max();
        return wait.Pairings.Sum(pairing => Math.Log(1 + LongestWait(pairing)));
    }
}
