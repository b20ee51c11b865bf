using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>The parts of a <see cref="Place"/>.</summary>
[Flags]
internal enum PlaceParts
{
    None = 0,
    Crop = 1,
    Previous = 2,
    Precrop = 4,
    Plot = 8,
    Period = 16,
    Year = 32,
    States = 64,
    Zones = 128,

    /// <summary>All that a planting has.</summary>
    All = 255,
    Tree = 256,
}

/// <summary>A built-in name whose value comes from the place.</summary>
internal sealed class PlaceName(Location location, string name) : Expression(location)
{
    public static IReadOnlyDictionary<string, PlaceParts> Parts { get; } = new Dictionary<string, PlaceParts>
    {
        ["crop"] = PlaceParts.Crop,
        ["previous"] = PlaceParts.Previous,
        ["precrop"] = PlaceParts.Precrop,
        ["plot"] = PlaceParts.Plot,
        ["tree"] = PlaceParts.Tree,
        ["period"] = PlaceParts.Period,
        ["season"] = PlaceParts.Period,
        ["month"] = PlaceParts.Period,
        ["year"] = PlaceParts.Year,
    };

    public string Name { get; } = name;

    public PlaceParts Part { get; } = Parts[name];

    public override Value Evaluate(Place place) => Part switch
    {
        PlaceParts.Crop when place.Crop is { } crop => Value.Of(crop),
        PlaceParts.Previous when place.Previous is { } crop => Value.Of(crop),
        PlaceParts.Precrop when place.Precrop is { } crop => Value.Of(crop),
        PlaceParts.Plot when place.Plot is { } plot => Value.Of(plot),
        PlaceParts.Tree when place.Tree is { } tree => Value.Of(tree),
        PlaceParts.Period when place.Period > 0 => OfPeriod(place.Farm.Calendar, place.Period),
        PlaceParts.Year when place.Period > 0 => Value.Of(place.Farm.Calendar.YearOf(place.Period, Location)),
        PlaceParts.Year when place.Year > 0 => Value.Of(place.Year),
        _ => throw new ModelException(NameErrors.OutOfScope(Location, Name)),
    };

    private Value OfPeriod(Calendar calendar, int period) => Name switch
    {
        "period" => Value.Of(period),
        "month" => Value.Month(calendar.MonthOf(period, Location)),
        _ when calendar.SeasonOf(period) is { } season => Value.Of(season),
        _ => throw new ModelException(
            NameErrors.Missing(Location, "the calendar has no seasons", "seasons [wet, dry]")),
    };
}

internal sealed class StateName(Location location, string name, int index) : Expression(location)
{
    public int Index { get; } = index;

    public override Value Evaluate(Place place) => place.States is { } states
        ? Value.Of(states[Index])
        : throw new ModelException(NameErrors.OutOfScope(Location, name));
}

internal sealed class ZoneName(Location location, string name, int index) : Expression(location)
{
    public int Index { get; } = index;

    public override Value Evaluate(Place place) => place is { Zones: { } zones, Period: > 0 }
        ? Value.Of(zones[Index][place.Period - 1])
        : throw new ModelException(NameErrors.OutOfScope(Location, name));
}

/// <summary>The name that <c>each family</c> binds.</summary>
internal sealed class SliceName(Location location, string name) : Expression(location)
{
    public override Value Evaluate(Place place) => place.SliceValues![name];
}
