using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>What the kept parts of a saved plan leave a plot to do.</summary>
internal sealed class KeptMoves(BoundModel model)
{
    private readonly KeepRule[] rules = [.. model.Rules.OfType<KeepRule>()];
    private readonly Interner<(int, int, int)[]> patterns = new(ArrayComparer<(int, int, int)>.Instance);

    /// <summary>The names in a series of any length that must exist, because a planting of theirs is kept.</summary>
    public IEnumerable<string> NamesIn(Plot series) => rules
        .SelectMany(rule => rule.Plots
            .Where(kept => kept.Plot == series && rule.Periods.Any(period => kept.Standing[period - 1].Crop != 0)))
        .Select(kept => kept.Name!)
        .Distinct();

    public bool AllowsTree(Plot plot, Tree tree) =>
        rules.All(rule => rule.For(plot, plot.Name) is not { } kept || kept.Tree == tree);

    /// <summary>The same number for plots that are held alike.</summary>
    public int PatternOf(Plot plot, string? name) =>
        patterns.Add([.. rules.SelectMany(rule => Held(rule, plot, name))]);

    public bool[] Restrict(bool[] canMake, CropSequenceGraph graph, int pattern)
    {
        var allowed = patterns[pattern].Length == 0 ? canMake : [.. canMake];
        foreach (var (period, crop, start) in patterns[pattern])
        {
            foreach (var move in graph.MovesStandingIn(period))
                allowed[move] &= graph.Moves[move].Crop == crop && graph.Moves[move].Start == start;
        }

        return allowed;
    }

    // What a rule holds a plot to in each of its periods. Under a tree, that is a crop that no move has.
    private static IEnumerable<(int Period, int Crop, int Start)> Held(KeepRule rule, Plot plot, string? name)
    {
        if (rule.For(plot, name) is not { } kept)
            return [];
        return rule.Periods.Select(period => kept.Tree is null
            ? (period, kept.Standing[period - 1].Crop, kept.Standing[period - 1].Start)
            : (period, -1, 0));
    }
}
