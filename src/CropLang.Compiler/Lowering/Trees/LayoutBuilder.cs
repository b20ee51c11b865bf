using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Trees;

/// <summary>Ties the geometry of the trees to the classes, and looks for a symmetry.</summary>
internal static class LayoutBuilder
{
    /// <summary><paramref name="costs"/> and the columns of <paramref name="terms"/> go by site.</summary>
    public static TreeLayout Build(
        BoundModel model, TreeGeometry geometry, IReadOnlyList<ClassDraft> classes, double[] costs, SparseMatrix terms)
    {
        int[][] classesOf = [.. geometry.Cells.Select(cell => new int[cell.Covers.Length])];
        for (var c = 0; c < classes.Count; c++)
        {
            foreach (var cell in classes[c].Plots.Select(plot => geometry.CellOf[plot.Index]).Where(cell => cell >= 0))
                classesOf[cell][Array.BinarySearch(geometry.Cells[cell].Covers, classes[c].Cover)] = c;
        }

        // The key of a tree class is its cost, in row -1, and then its terms.
        var alike = new Interner<(int Row, double Value)[]>(ArrayComparer<(int, double)>.Instance);
        int[] classOf = [.. costs.Select((cost, site) =>
            alike.Add([(-1, cost), .. terms.Column(site).Select(entry => (entry.Row, entry.Value))]))];
        var sites = classOf.ToLookup(treeClass => treeClass);
        var treeClasses = alike.Items
            .Select((key, k) => new TreeClass(key[0].Value, [.. key.Skip(1)], sites[k].Count()));
        var layout = new TreeLayout(geometry.Sites, geometry.Cells, classesOf, [.. treeClasses], classOf);
        var mirror = Mirror(model, geometry, layout, isEastWest: true)
            ?? Mirror(model, geometry, layout, isEastWest: false);
        return layout with { Mirror = mirror };
    }

    // A reflection is a symmetry if it maps classes, zones and clashes onto themselves: every layout then has its
    // image's tally.
    private static int[]? Mirror(BoundModel model, TreeGeometry geometry, TreeLayout layout, bool isEastWest)
    {
        int[] cellImage = [.. layout.Cells.Select(cell =>
        {
            var (grid, (row, column)) = (model.GridOf(cell.Plot)!, cell.Position);
            var imageRow = isEastWest ? row : grid.Rows - 1 - row;
            var imageColumn = isEastWest ? grid.Columns - 1 - column : column;
            return geometry.CellOf[grid.First + (grid.Columns * imageRow) + imageColumn];
        })];
        int[] image = [.. layout.Sites.Select(site => layout.Cells[cellImage[site.Cell]].Sites
            .Where(other => layout.Sites[other].Tree == site.Tree)
            .DefaultIfEmpty(-1)
            .First())];

        bool KeepsCell(int cell) => layout.ClassesOf[cell].SequenceEqual(layout.ClassesOf[cellImage[cell]])
            && layout.Cells[cell].Covers.SequenceEqual(layout.Cells[cellImage[cell]].Covers);
        bool KeepsSite(int site)
        {
            var covers = layout.Sites[site].Covers.Select(reach => reach with { Index = cellImage[reach.Index] });
            var clashes = layout.Sites[site].Clashes.Select(other => image[other]);
            return layout.TreeClassOf[site] == layout.TreeClassOf[image[site]]
                && new HashSet<Reach>(layout.Sites[image[site]].Covers).SetEquals(covers)
                && new HashSet<int>(layout.Sites[image[site]].Clashes).SetEquals(clashes);
        }

        var movesAny = image.Where((other, site) => other != site).Any();
        var isSymmetry = movesAny
            && !image.Contains(-1)
            && Enumerable.Range(0, cellImage.Length).All(KeepsCell)
            && Enumerable.Range(0, image.Length).All(KeepsSite);
        return isSymmetry ? image : null;
    }
}
