using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Lowering;

/// <summary>What a move of one crop must remember for the aggregates to be evaluated on it.</summary>
internal sealed record MoveNeeds(int[] AlikePrevious, int[] AlikePrecrop, bool[] States);

/// <summary>
/// How finely this model reads crops, states and plots. Each array gives the first index that is alike.
/// </summary>
internal sealed class ModelReadings
{
    public ModelReadings(BoundModel model)
    {
        Readings = new Readings(model);
        List<Reading> ofGraph =
        [
            .. from rule in model.RulesAndPreferences.OfType<ForbidRule>()
               from crop in rule.Crops.Members
               select new Reading(rule.Condition, crop),
            .. from rule in model.RulesAndPreferences.OfType<WaitRule>()
               from pairing in rule.Pairings
               from crop in pairing.From.Members
               select new Reading(rule.Duration, crop),
            .. from state in model.States
               from line in state.Transitions
               from expression in new[] { line.Condition, line.Value }.OfType<Expression>()
               from crop in model.Crops
               select new Reading(expression, crop),
        ];
        var ofAggregates = AggregateReadings(model).ToList();
        List<Reading> all = [.. ofGraph, .. ofAggregates];

        AlikePrevious = Readings.AlikeCrops(all, PlaceParts.Previous);
        AlikePrecrop = Readings.AlikeCrops(all, PlaceParts.Precrop);
        PlotsOfOneGraph = Readings.AlikePlots(ofGraph);
        AlikePlots = Readings.AlikePlots(all);
        (ZonesOfGraph, Zones) = (Readings.ZonesIn(ofGraph), Readings.ZonesIn(all));

        // A cyclic plan states its values, so there every move carries them all.
        var byCrop = ofAggregates.ToLookup(reading => reading.Crop);
        Needs = [.. model.Crops.Select(crop => new MoveNeeds(
            Readings.AlikeCrops(byCrop[crop], PlaceParts.Previous),
            Readings.AlikeCrops(byCrop[crop], PlaceParts.Precrop),
            [.. Readings.StatesIn(byCrop[crop]).Select(isRead => isRead || model.Calendar.IsCyclic)]))];
    }

    public Readings Readings { get; }

    public int[] AlikePrevious { get; }

    public int[] AlikePrecrop { get; }

    /// <summary>Plots on which the same moves are allowed.</summary>
    public int[] PlotsOfOneGraph { get; }

    /// <summary>Plots on which, moreover, every aggregate is the same.</summary>
    public int[] AlikePlots { get; }

    /// <summary>By zone: whether it decides which moves are allowed.</summary>
    public bool[] ZonesOfGraph { get; }

    /// <summary>By zone: whether anything reads it.</summary>
    public bool[] Zones { get; }

    /// <summary>By crop.</summary>
    public IReadOnlyList<MoveNeeds> Needs { get; }

    private static IEnumerable<Reading> AggregateReadings(BoundModel model) =>
        from use in model.Aggregates
        from crop in model.Crops
        where use.Slices.Any(slice => slice.Counts(use.Aggregate, crop))
        select new Reading(use.Aggregate.Term, crop);
}
