namespace CropLang.Plans.Tests;

/// <summary>Plans written in short.</summary>
internal static class Rotations
{
    /// <summary>Reads "a: rice@1 bean@3; b: tree apple".</summary>
    public static Plan Of(string text) => new([.. text.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(plot => plot.Split([':', ' '], StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var name, "tree", var tree] => new PlotPlan(name, []) { Tree = tree },
        var words => new PlotPlan(words[0], [.. words.Skip(1).Select(word => word.Split('@')).Select(parts => new Planting(parts[0], int.Parse(parts[1], null)))]),
    })]);

    /// <summary>The reverse of <see cref="Of"/>, with the states at the end.</summary>
    public static string Short(this Plan plan) => string.Join("; ", plan.Plots.Select(plot => string.Join(" ", [
        plot.Name + ":", .. plot.Tree is null ? [] : new[] { "tree", plot.Tree },
        .. plot.Plantings.OrderBy(planting => planting.Start).Select(planting => $"{planting.Crop}@{planting.Start}"),
        .. plot.States?.Select(state => $"{state.Key}={state.Value}") ?? [],
    ])));
}
