using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>Checks where the trees stand, and tells each plot which zones cover it.</summary>
internal static class TreeRules
{
    public static void Apply(BoundModel model, IReadOnlyList<PlotRotation> rotations, Findings findings)
    {
        var planted = rotations.Where(rotation => rotation.Tree is not null).ToDictionary(rotation => rotation.Plot.Index);
        var sites = model.Trees.Select(tree => tree.Spread.Sites.ToHashSet()).ToList();
        foreach (var (name, plot, tree) in planted.Values.Select(rotation => (rotation.Name, rotation.Plot, rotation.Tree!)))
        {
            if (!sites[tree.Index].Contains(plot))
                findings.Broken(tree.Spread.SitesLocation, name, null, $"{tree.Name} cannot stand on {name}{(model.GridOf(plot) is null ? ", which is in no grid" : "")}");
            foreach (var other in (model.GridOf(plot)?.Around(plot.Index, tree.Spread.Clearance) ?? []).Where(planted.ContainsKey).Select(cell => planted[cell]))
                findings.Broken(tree.Spread.ClearanceLocation, name, null, $"{other.Tree!.Name} on {other.Name} stands within the clearance of {tree.Name} on {name}");
        }

        var cover = new TreeCover(model, planted.Values.Select(rotation => (rotation.Plot, rotation.Tree!)));
        foreach (var rotation in rotations)
            rotation.Zones = cover.On(rotation.Plot);
    }
}
