using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Warnings;

/// <summary>Tries expressions wherever a crop might be sown: on more moves than exist, and never on fewer.</summary>
internal sealed class Situations(BoundModel model)
{
    private const int MostTrials = 20_000;

    private const PlaceParts Varied = PlaceParts.Crop | PlaceParts.Previous | PlaceParts.Precrop
        | PlaceParts.Plot | PlaceParts.Period | PlaceParts.States;

    private readonly Lazy<Readings> readings = new(() => new Readings(model));

    /// <summary>
    /// Whether a test surely never holds. It may read what <paramref name="expressions"/> read, and the state
    /// <paramref name="ownState"/>.
    /// </summary>
    public bool Never(
        Func<Place, bool> test, IReadOnlyList<Crop> crops, IReadOnlyList<Expression> expressions, int ownState = -1)
    {
        var parts = expressions
            .Select(expression => readings.Value.PartsOf(expression))
            .Aggregate(PlaceParts.None, (found, part) => found | part);
        if ((parts & ~Varied) != 0)
            return false;

        var all = expressions.SelectMany(expression => crops.Select(crop => new Reading(expression, crop))).ToList();
        var isRead = readings.Value.StatesIn(all);
        int[] values = [.. model.States.Select(state => state.Low)];
        IEnumerable<Place> places = [new Place(model) { States = values }];
        IEnumerable<int> SowingPeriods(Place place) =>
            Enumerable.Range(1, model.Calendar.Periods).Where(place.Crop!.CanBeSownIn);
        places = Vary(places, _ => crops, (place, crop) => place.Crop = crop);
        if (parts.HasFlag(PlaceParts.Period))
            places = Vary(places, SowingPeriods, (place, period) => place.Period = period);
        if (parts.HasFlag(PlaceParts.Plot) && readings.Value.AlikePlots(all).Distinct().ToList() is var plots)
            places = Vary(places, _ => plots, (place, plot) => place.Plot = model.Plots[plot]);
        if (parts.HasFlag(PlaceParts.Previous))
            places = Vary(places, _ => model.Crops, (place, crop) => place.Previous = crop);
        if (parts.HasFlag(PlaceParts.Precrop))
            places = Vary(places, _ => model.Crops, (place, crop) => place.Precrop = crop);
        foreach (var s in Enumerable.Range(0, values.Length).Where(s => isRead[s] || s == ownState))
        {
            var (low, high) = (model.States[s].Low, model.States[s].High);
            places = Vary(places, _ => Enumerable.Range(low, high - low + 1), (_, value) => values[s] = value);
        }

        try
        {
            return !places.Where((place, tried) => tried >= MostTrials || test(place)).Any();
        }
        catch (ModelException)
        {
            // The model compiled, so this was no real move; the expression cannot be judged on all of them.
            return false;
        }
    }

    private static IEnumerable<Place> Vary<T>(
        IEnumerable<Place> places, Func<Place, IEnumerable<T>> choices, Action<Place, T> set)
    {
        foreach (var place in places)
        {
            foreach (var choice in choices(place))
            {
                set(place, choice);
                yield return place;
            }
        }
    }
}
