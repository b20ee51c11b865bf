using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>Checks where the trees stand, and tells each plot which zones cover it.</summary>
internal static class TreeRules
{
    public static void Apply(BoundModel model, IReadOnlyList<PlotRotation> rotations, Findings findings)
    {
        var planted = rotations
            .Where(rotation => rotation.Tree is not null)
            .ToDictionary(rotation => rotation.Plot.Index);
        var sites = model.Trees.Select(tree => tree.Spread.Sites.ToHashSet()).ToList();
        foreach (var rotation in planted.Values)
        {
            var (name, plot, tree) = (rotation.Name, rotation.Plot, rotation.Tree!);
            var grid = model.GridOf(plot);
            if (!sites[tree.Index].Contains(plot))
            {
                var problem = $"{tree.Name} cannot stand on {name}{(grid is null ? ", which is in no grid" : "")}";
                findings.Broken(tree.Spread.SitesLocation, name, null, problem);
            }

            var clearance = grid?.Around(plot.Index, tree.Spread.Clearance) ?? [];
            foreach (var other in clearance.Where(planted.ContainsKey).Select(cell => planted[cell]))
            {
                var problem =
                    $"{other.Tree!.Name} on {other.Name} stands within the clearance of {tree.Name} on {name}";
                findings.Broken(tree.Spread.ClearanceLocation, name, null, problem);
            }
        }

        var cover = new TreeCover(model, planted.Values.Select(rotation => (rotation.Plot, rotation.Tree!)));
        foreach (var rotation in rotations)
            rotation.Zones = cover.On(rotation.Plot);
    }
}
