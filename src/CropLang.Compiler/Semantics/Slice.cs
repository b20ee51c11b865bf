using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// The part of the farm and the horizon that an aggregate sums over, and the names that <c>each</c> binds there.
/// </summary>
internal sealed record Slice(int FirstPeriod, int LastPeriod)
{
    /// <summary>The period of an <c>each period</c>, or 0.</summary>
    public int Period { get; init; }

    /// <summary>The year of an <c>each year</c>, or 0.</summary>
    public int Year { get; init; }

    public Crop? Crop { get; init; }

    public Plot? Plot { get; init; }

    /// <summary>The crops that <c>each crop</c> and the attributes leave, or null for all.</summary>
    public CropSet? Crops { get; init; }

    public IReadOnlyDictionary<string, Value> Attributes { get; init; } = new Dictionary<string, Value>();

    public static Slice Whole(Calendar calendar) => new(1, calendar.Periods);

    /// <summary>
    /// Whether an aggregate counts a crop here. Fallow counts only where <c>of</c> or <c>each crop in</c> names it.
    /// </summary>
    public bool Counts(Aggregate aggregate, Crop crop) =>
        (aggregate.Of?.Contains(crop) ?? (!crop.IsFallow || crop == Crop)) && (Crops?.Contains(crop) ?? true);

    /// <summary>Where the parts of a requirement outside its aggregates are evaluated.</summary>
    public Place ToPlace(IFarm farm) =>
        new(farm) { Period = Period, Year = Year, Crop = Crop, Plot = Plot, SliceValues = Attributes };

    /// <summary>Such as "rice, period 3". The plot is left to the caller, who knows its name in the plan.</summary>
    public string Describe()
    {
        string?[] parts =
        [
            Crop?.Name, .. Attributes.Select(pair => $"{pair.Key} {pair.Value.Name}"),
            Year > 0 ? $"year {Year}" : null, Period > 0 ? $"period {Period}" : null,
        ];
        return string.Join(", ", parts.Where(part => part is not null));
    }
}
