using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Trees;

/// <summary>Works out where trees may stand, which of them clash, and which covers each cell can come under.</summary>
internal sealed class TreeGeometry
{
    private const int MostCovers = 1024;
    private const int MostReaches = 20_000_000;

    private readonly BoundModel model;
    private readonly Dictionary<ulong[], ulong[]> unions = new(ArrayComparer<ulong>.Instance);

    public TreeGeometry(BoundModel model, ZoneParts parts, KeptMoves kept)
    {
        this.model = model;
        List<Plot> plots = model.Trees.Count == 0 ? [] : [.. model.Plots.Where(plot => model.GridOf(plot) is not null)];
        CellOf = [.. model.Plots.Select(_ => -1)];
        for (var cell = 0; cell < plots.Count; cell++)
            CellOf[plots[cell].Index] = cell;

        var places = model.Trees
            .SelectMany(tree => tree.Spread.Sites.Select(plot => (Plot: plot, Tree: tree)))
            .Where(site => kept.AllowsTree(site.Plot, site.Tree))
            .OrderBy(site => site.Plot.Index)
            .ToList();
        if (places.Sum(site => ReachesOf(site.Tree)) > MostReaches)
        {
            throw TooLarge(
                "links between trees and the cells around them",
                MostReaches,
                "take larger cells, or narrow the trees' 'where'");
        }

        var sitesOn = Enumerable.Range(0, places.Count).ToLookup(site => places[site].Plot.Index);
        List<int>[] clashes = [.. places.Select(_ => new List<int>())];
        for (var site = 0; site < places.Count; site++)
        {
            var (plot, tree) = places[site];
            var tooNear = model.GridOf(plot)!.Around(plot.Index, [default, .. tree.Spread.Clearance]);
            foreach (var other in tooNear.SelectMany(near => sitesOn[near]).Where(other => other != site))
            {
                clashes[site].Add(other);
                clashes[other].Add(site);
            }
        }

        var spreads = model.Trees.Select(tree => SpreadOf(tree, parts)).ToList();
        IEnumerable<Reach> Reaches(Plot plot, Tree tree) => spreads[tree.Index].SelectMany(cell => model.GridOf(plot)!
            .Around(plot.Index, cell.Offset)
            .Select(covered => new Reach(CellOf[covered], cell.Cover)));
        Sites = [.. places.Select((site, s) => new TreeSite(
            CellOf[site.Plot.Index],
            site.Tree,
            [.. Reaches(site.Plot, site.Tree)],
            [.. clashes[s].Distinct().OrderBy(other => other)]))];

        var coveredBy = Sites
            .SelectMany((site, s) => site.Covers.Select(reach => (Cell: reach.Index, By: reach with { Index = s })))
            .ToLookup(pair => pair.Cell, pair => pair.By);
        Cells = [.. plots.Select((plot, cell) => new GridCell(
            plot,
            model.GridOf(plot)!.PositionOf(plot.Index),
            [.. sitesOn[plot.Index]],
            [.. coveredBy[cell]],
            Unions(coveredBy[cell])))];
    }

    public IReadOnlyList<TreeSite> Sites { get; }

    /// <summary>None in a model without trees.</summary>
    public IReadOnlyList<GridCell> Cells { get; }

    /// <summary>By plot: its cell, or -1.</summary>
    public int[] CellOf { get; }

    public ulong[] CoversOf(Plot plot) => CellOf[plot.Index] < 0 ? [0] : Cells[CellOf[plot.Index]].Covers;

    public IEnumerable<int> SitesOn(Plot plot) => CellOf[plot.Index] < 0 ? [] : Cells[CellOf[plot.Index]].Sites;

    // Each cell that a tree covers, as an array of its one offset, with all the parts of zones that lie over it.
    private static List<(Offset[] Offset, ulong Cover)> SpreadOf(Tree tree, ZoneParts parts) => [.. tree.Spread.Patches
        .SelectMany(patch => patch.Cells.Select(offset => (offset, Cover: parts.Of(patch))))
        .GroupBy(cell => cell.offset, cell => cell.Cover)
        .Select(covers => (Offset: new[] { covers.Key }, Cover: ZoneParts.Union(covers)))
        .Where(cell => cell.Cover != 0)];

    private long ReachesOf(Tree tree) =>
        (long)tree.Spread.Patches.Sum(patch => patch.Cells.Count) + (tree.Spread.Clearance.Count * model.Trees.Count);

    private ModelException TooLarge(string what, int limit, string hint) =>
        new(SizeErrors.TooLarge(model.Trees[0].Location, what, limit, hint));

    private ulong[] Unions(IEnumerable<Reach> reaches)
    {
        ulong[] covers = [.. reaches.Select(reach => reach.Cover).Distinct().OrderBy(cover => cover)];
        if (unions.TryGetValue(covers, out var known))
            return known;

        var all = new SortedSet<ulong> { 0 };
        foreach (var cover in covers)
        {
            all.UnionWith([.. all.Select(union => union | cover)]);
            if (all.Count > MostCovers)
                throw TooLarge("combinations of zones on one cell", MostCovers, "use fewer zones, or let them nest");
        }

        unions[covers] = [.. all];
        return unions[covers];
    }
}
