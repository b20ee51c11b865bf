using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>A planting or one fallow period, with what it finds on the plot.</summary>
internal sealed record Stand(Crop Crop, int Start, Crop Previous, Crop Precrop)
{
    /// <summary>The last period, not wrapped and not clipped to the horizon.</summary>
    public int End => Start + Crop.Duration - 1;
}

/// <summary>What a plan does with one plot.</summary>
/// <param name="Name">
/// The name in the plan, which under <c>count any</c> is not that of <paramref name="Plot"/>.
/// </param>
/// <param name="Plot">The plot in the model.</param>
/// <param name="Stands">By start. Together they cover every period.</param>
/// <param name="ByPeriod">The crop that stands in each period; index 0 is period 1.</param>
/// <param name="GivenStates">The states that the plan gives.</param>
internal sealed record PlotRotation(
    string Name,
    Plot Plot,
    IReadOnlyList<Stand> Stands,
    IReadOnlyList<Crop> ByPeriod,
    IReadOnlyDictionary<string, int>? GivenStates)
{
    /// <summary>The states that each stand finds, once they are replayed.</summary>
    public IReadOnlyList<int[]> States { get; set; } = [];

    /// <summary>A plot with a tree has no stands at all.</summary>
    public Tree? Tree { get; init; }

    /// <summary>As <see cref="Place.Zones"/>, once the trees are known.</summary>
    public IReadOnlyList<bool[]> Zones { get; set; } = [];

    public bool IsUsed => Tree is not null || Stands.Any(stand => !stand.Crop.IsFallow);

    /// <summary>As <see cref="KeptPlot.Standing"/>.</summary>
    public IReadOnlyList<(int Crop, int Start)> Standing() =>
        [.. ByPeriod.Select((crop, t) => (crop.Index, StandIn(t + 1).Start))];

    public Place PlaceOf(IFarm farm, int stand, int period, int[] states) => new(farm)
    {
        Crop = Stands[stand].Crop,
        Previous = Stands[stand].Previous,
        Precrop = Stands[stand].Precrop,
        Plot = Plot,
        Period = period,
        States = states,
        Zones = Zones,
    };

    // Before the first start, the last stand reaches across the end of the cycle.
    private Stand StandIn(int period) => Stands.LastOrDefault(stand => stand.Start <= period) ?? Stands[^1];
}
