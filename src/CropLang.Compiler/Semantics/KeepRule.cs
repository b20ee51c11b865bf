using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

/// <summary>What a saved plan has on one plot.</summary>
/// <param name="Plot">The plot, or under <c>count any</c> its series.</param>
/// <param name="Name">Its name in the plan; null for all the plots of a series that the plan does not have.</param>
/// <param name="Tree">The tree on it, if any.</param>
/// <param name="Standing">
/// By period, from 0: the crop that stands there and the period of its sowing. Empty under a tree.
/// </param>
internal sealed record KeptPlot(Plot Plot, string? Name, Tree? Tree, IReadOnlyList<(int Crop, int Start)> Standing);

/// <summary>
/// Holds some plots to a saved plan in some periods. A planting or tree that stands in such a period is kept whole.
/// </summary>
internal sealed record KeepRule(Location Location, IReadOnlyList<KeptPlot> Plots, IReadOnlyList<int> Periods)
    : Rule(Location)
{
    private readonly Dictionary<(Plot, string?), KeptPlot> byName = Plots.ToDictionary(kept => (kept.Plot, kept.Name));

    /// <summary>Null if the rule leaves this plot free.</summary>
    public KeptPlot? For(Plot plot, string? name) =>
        byName.TryGetValue((plot, name), out var kept) || byName.TryGetValue((plot, null), out kept) ? kept : null;
}
