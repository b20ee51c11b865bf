using CropLang.Compiler.Semantics;

namespace CropLang.Plans;

/// <summary>
/// A part of a saved plan that a model is held to. What a solve proves holds only among plans that keep it.
/// </summary>
/// <param name="Plots">Their names; null for all.</param>
/// <param name="Periods">In rising order.</param>
internal sealed record KeptPart(IReadOnlyList<string>? Plots, IReadOnlyList<int> Periods)
{
    // More names would bury the sentence that they stand in.
    private const int MostNamed = 6;

    public static IReadOnlyList<KeptPart> In(BoundModel model) => [..
        from rule in model.Rules.OfType<KeepRule>()
        where rule.Plots.Count > 0
        let holdsAll = model.Plots.All(plot => rule.For(plot, plot.IsUnlimited ? null : plot.Name) is not null)
        select new KeptPart(holdsAll ? null : [.. rule.Plots.Select(plot => plot.Name!)], rule.Periods)];

    /// <summary>Such as "periods 1..2 and plot north in period 4". Null if nothing is kept.</summary>
    public static string? Describe(BoundModel model) => In(model) is [_, ..] parts
        ? string.Join(" and ", parts.Select(part => part.InWords(model.Calendar.Periods)).Distinct())
        : null;

    private string InWords(int horizon)
    {
        var periods = $"{(Periods.Count == 1 ? "period" : "periods")} {string.Join(", ", Ranges())}";
        if (Plots is null)
            return periods;

        var unnamed = Plots.Count > MostNamed ? $" (+{Plots.Count - MostNamed} more)" : "";
        var plots = $"{(Plots.Count == 1 ? "plot" : "plots")} {string.Join(", ", Plots.Take(MostNamed))}{unnamed}";
        return Periods.Count == horizon ? plots : $"{plots} in {periods}";
    }

    // Periods that follow each other are equally far from their places in the list.
    private IEnumerable<string> Ranges() => Periods.Index()
        .GroupBy(period => period.Item - period.Index, period => period.Item)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}..{run.Last()}");
}
