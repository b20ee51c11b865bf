using CropLang.Compiler.Diagnostics;

namespace CropLang;

/// <summary>A rotation for each plot. A plot that is left out lies fallow.</summary>
/// <param name="Plots">In any order.</param>
public sealed record Plan(IReadOnlyList<PlotPlan> Plots);

/// <summary>The rotation of one plot. Periods without a planting are fallow.</summary>
/// <param name="Name">The plot's name in the model.</param>
/// <param name="Plantings">In any order.</param>
public sealed record PlotPlan(string Name, IReadOnlyList<Planting> Plantings)
{
    /// <summary>The kind of tree that takes this plot for the whole horizon, if one does.</summary>
    public string? Tree { get; init; }

    /// <summary>
    /// In a cyclic calendar, the states that the planting or fallow period with the lowest start finds.
    /// </summary>
    public IReadOnlyDictionary<string, int>? States { get; init; }

    internal Location? Location { get; init; }
}

/// <summary>A crop on a plot.</summary>
/// <param name="Crop">The crop's name.</param>
/// <param name="Start">The period of sowing, from 1.</param>
/// <param name="Duration">In periods. If it is given, it must be the crop's.</param>
public sealed record Planting(string Crop, int Start, int? Duration = null)
{
    internal Location? Location { get; init; }
}
