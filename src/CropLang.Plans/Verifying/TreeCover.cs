using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>The zones that the trees of a plan spread over its plots.</summary>
internal sealed class TreeCover
{
    private readonly Dictionary<int, bool[][]> covered = [];
    private readonly bool[][] none;

    public TreeCover(BoundModel model, IEnumerable<(Plot Plot, Tree Tree)> trees)
    {
        bool[][] Uncovered() => [.. model.Zones.Select(_ => new bool[model.Calendar.Periods])];
        none = Uncovered();
        foreach (var (plot, tree) in trees)
        {
            foreach (var patch in tree.Spread.Patches)
            {
                foreach (var cell in model.GridOf(plot)?.Around(plot.Index, patch.Cells) ?? [])
                {
                    if (!covered.TryGetValue(cell, out var zones))
                    {
                        zones = Uncovered();
                        covered.Add(cell, zones);
                    }

                    for (var t = 0; t < patch.Periods.Length; t++)
                        zones[patch.Zone][t] |= patch.Periods[t];
                }
            }
        }
    }

    /// <summary>For a plan that has passed the verifier.</summary>
    public static TreeCover Of(BoundModel model, Plan plan)
    {
        var plots = model.Plots.ToDictionary(plot => plot.Name);
        var trees = plan.Plots
            .Where(plot => plot.Tree is not null)
            .Select(plot => (plots[plot.Name], model.Trees.First(tree => tree.Name == plot.Tree)));
        return new TreeCover(model, trees);
    }

    /// <summary>By zone, then by period; index 0 is period 1.</summary>
    public bool[][] On(Plot plot) => covered.GetValueOrDefault(plot.Index, none);
}
