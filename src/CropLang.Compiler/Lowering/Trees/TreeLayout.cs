using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Trees;

/// <summary>
/// A cell, or a site, with the parts of zones that a tree on the site spreads over the cell: one bit for each.
/// </summary>
internal readonly record struct Reach(int Index, ulong Cover);

/// <summary>A kind of tree on a cell where it may stand.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Tree">The kind.</param>
/// <param name="Covers">The cells that its zones reach.</param>
/// <param name="Clashes">The sites that must stay empty beside it, those on the same cell among them.</param>
internal sealed record TreeSite(int Cell, Tree Tree, Reach[] Covers, int[] Clashes);

/// <summary>A grid plot, whose class depends on the trees around it.</summary>
/// <param name="Plot">The plot.</param>
/// <param name="Position">Its place in its grid.</param>
/// <param name="Sites">The trees that may stand on it.</param>
/// <param name="CoveredBy">The sites whose zones reach it.</param>
/// <param name="Covers">Every cover that they can give it together, in ascending order and so with none first.</param>
internal sealed record GridCell(Plot Plot, Offset Position, int[] Sites, Reach[] CoveredBy, ulong[] Covers);

/// <summary>Sites that cost the same and add the same to every row.</summary>
internal sealed record TreeClass(double Cost, (int Row, double Value)[] Terms, int Count);

/// <summary>
/// The choice of trees. A layout matters to the crops only through its tally: how many cells each plot class has, and
/// after those how many trees each tree class has (Maqrot et al., section 4).
/// </summary>
/// <param name="Sites">In the order of their cells.</param>
/// <param name="Cells">Every grid plot.</param>
/// <param name="ClassesOf">By cell: its plot class under each of its covers.</param>
/// <param name="TreeClasses">The classes of the sites.</param>
/// <param name="TreeClassOf">By site.</param>
internal sealed record TreeLayout(
    IReadOnlyList<TreeSite> Sites,
    IReadOnlyList<GridCell> Cells,
    int[][] ClassesOf,
    IReadOnlyList<TreeClass> TreeClasses,
    int[] TreeClassOf)
{
    /// <summary>
    /// By site: its image in a reflection that changes nothing about the model. Null if there is none.
    /// </summary>
    public int[]? Mirror { get; init; }

    /// <summary>By cell: its plot class under these trees, or -1 where one stands. Null if two of them clash.</summary>
    public int[]? Classify(IEnumerable<int> trees)
    {
        var (covers, isBarred, hasTree) = (new ulong[Cells.Count], new bool[Sites.Count], new bool[Cells.Count]);
        foreach (var site in trees)
        {
            if (isBarred[site])
                return null;
            isBarred[site] = true;
            hasTree[Sites[site].Cell] = true;
            foreach (var other in Sites[site].Clashes)
                isBarred[other] = true;
            foreach (var (cell, cover) in Sites[site].Covers)
                covers[cell] |= cover;
        }

        return [.. covers.Select((cover, cell) =>
            hasTree[cell] ? -1 : ClassesOf[cell][Array.BinarySearch(Cells[cell].Covers, cover)])];
    }
}
