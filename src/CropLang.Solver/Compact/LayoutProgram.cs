using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using Terms = System.Collections.Generic.List<(int Row, double Value)>;

namespace CropLang.Solver.Compact;

internal enum LayoutRows
{
    /// <summary>
    /// Those of each cell. Only these describe the layouts exactly, so that a solution can be decoded.
    /// </summary>
    Plain,

    /// <summary>
    /// The <see cref="SquareRows"/> in place of the cliques: a relaxation that is tighter on most fields.
    /// </summary>
    Squares,

    /// <summary>
    /// Both, with the rows of cells that have like surroundings added up: a relaxation whose size does not grow with
    /// the field.
    /// </summary>
    Folded,
}

/// <summary>
/// The layout as part of a program: a variable for each site, and for each cell under each cover. The paper's rows
/// (7)-(11) tie a zone to the sum of the trees that could spread it. Ours tie it to each clique of them, which is far
/// tighter.
/// </summary>
internal sealed class LayoutProgram
{
    // Stands for a part of a zone in the cliques that only keep trees apart.
    private const ulong NoPart = 0;

    private readonly LinearProgram program;
    private readonly TreeLayout layout;
    private readonly Func<int, (double Cost, Terms Terms)> unitOf;
    private readonly Terms[] siteTerms;
    private readonly int[] siteColumns;

    // By cell and cover.
    private readonly Terms[][] coverTerms;

    // By cell: the sites that its rows can hold, in ascending order, and the column of its first cover.
    private readonly int[][] nearby;
    private readonly int[] firstCover;

    /// <param name="program">Where the variables and rows go.</param>
    /// <param name="problem">A problem with a layout.</param>
    /// <param name="unitOf">What one more in an entry of the tally costs, and adds to the program's rows.</param>
    /// <param name="rows">Which to write.</param>
    public LayoutProgram(
        LinearProgram program, Problem problem, Func<int, (double Cost, Terms Terms)> unitOf, LayoutRows rows)
    {
        this.program = program;
        this.unitOf = unitOf;
        layout = problem.Layout;
        siteTerms = [.. layout.Sites.Select(_ => new Terms())];
        siteColumns = new int[layout.Sites.Count];
        nearby = [.. layout.Cells.Select(SitesNear)];
        firstCover = new int[layout.Cells.Count];
        coverTerms = [.. layout.Cells.Select(cell => cell.Covers.Select(_ => new Terms()).ToArray())];
        var isFolded = rows == LayoutRows.Folded;
        int[][] groups =
            [.. AllCells.GroupBy(Surroundings, ArrayComparer<int>.Instance).Select(alike => alike.ToArray())];
        foreach (var alike in groups)
        {
            var cliques = rows == LayoutRows.Squares ? [] : CliquesAt(alike[0]);
            foreach (var cells in isFolded ? [alike] : alike.Chunk(1))
                AddCells(cells, cliques);
        }

        if (rows != LayoutRows.Plain)
            new SquareRows(program, layout, TermsByState).Add(groups, isFolded);
        else if (layout.Mirror is { } mirror)
            BreakSymmetry(mirror);
        foreach (var alike in groups)
        {
            foreach (var cells in isFolded ? LikeCells(alike) : alike.Chunk(1))
                AddCovers(cells);
        }

        foreach (var sites in isFolded ? LikeSites() : AllSites.Chunk(1))
        {
            var first = sites[0];
            var (cost, terms) = unitOf(problem.Classes.Length + layout.TreeClassOf[first]);
            siteColumns[first] = program.AddColumn(cost, sites.Length, [.. terms, .. siteTerms[first]]);
        }
    }

    /// <summary>By site.</summary>
    public IReadOnlyList<int> SiteColumns => siteColumns;

    private IEnumerable<int> AllCells => Enumerable.Range(0, layout.Cells.Count);

    private IEnumerable<int> AllSites => Enumerable.Range(0, layout.Sites.Count);

    /// <summary>The variable of a cell under the cover at some place in its list.</summary>
    public int CoverColumn(int cell, int place) => firstCover[cell] + place;

    public int[] Decode(double[] values) => [.. AllSites.Where(site => values[siteColumns[site]] > 0.5)];

    /// <summary>Sets the variables of a layout, or of its mirror image if the program admits only that.</summary>
    public void Encode(IReadOnlyList<int> trees, double[] values)
    {
        if (layout.Mirror is { } mirror && trees.Sum(site => Math.Sign(mirror[site] - site)) < 0)
            trees = [.. trees.Select(site => mirror[site])];
        foreach (var site in trees)
            values[siteColumns[site]] = 1;
        foreach (var (cell, plotClass) in layout.Classify(trees)!.Index().Where(pair => pair.Item >= 0))
            values[firstCover[cell] + Array.IndexOf(layout.ClassesOf[cell], plotClass)] = 1;
    }

    private static IEnumerable<ulong> Parts(GridCell cell) =>
        Enumerable.Range(0, 64).Select(bit => 1UL << bit).Where(part => (cell.Covers[^1] & part) != 0);

    private static IEnumerable<int> Spreaders(GridCell cell, ulong part) =>
        cell.CoveredBy.Where(reach => (reach.Cover & part) != 0).Select(reach => reach.Index);

    private static bool Leads(GridCell cell, int[] clique) =>
        clique.Intersect(cell.Sites).Any() && clique.Max() > cell.Sites[^1];

    private int[] SitesNear(GridCell cell)
    {
        var covering = cell.CoveredBy.Select(reach => reach.Index);
        var clashing = cell.Sites.SelectMany(site => layout.Sites[site].Clashes);
        return [.. covering.Union(cell.Sites).Union(clashing).Order()];
    }

    // Cells that agree in this have the same rows, site for site.
    private int[] Surroundings(int cell)
    {
        var origin = layout.Cells[cell].Position;
        int[] Describe(int site)
        {
            var (south, east) = layout.Cells[layout.Sites[site].Cell].Position;
            return [south - origin.South, east - origin.East, -1 - layout.Sites[site].Tree.Index];
        }

        return [.. layout.ClassesOf[cell], .. nearby[cell].SelectMany(Describe)];
    }

    // Sites of one class with the same terms can share a variable.
    private IEnumerable<int[]> LikeSites()
    {
        (int, double)[] Describe(int site) => [(layout.TreeClassOf[site], 0), .. siteTerms[site].Order()];
        return AllSites.GroupBy(Describe, ArrayComparer<(int, double)>.Instance).Select(alike => alike.ToArray());
    }

    private IEnumerable<int[]> LikeCells(int[] cells)
    {
        (int, double)[] Describe(int cell) => [.. coverTerms[cell].SelectMany(terms => terms.Append((-1, 0)))];
        return cells.GroupBy(Describe, ArrayComparer<(int, double)>.Instance).Select(alike => alike.ToArray());
    }

    // For each part of a zone, among the trees that would spread it or take the cell. They are given as places in the
    // list of nearby sites, so they serve every cell with the same surroundings.
    private List<(ulong Part, int[] Places)> CliquesAt(int index)
    {
        var cell = layout.Cells[index];
        var cliques = new List<(ulong, int[])>();
        foreach (var part in Parts(cell).Append(NoPart))
        {
            int[] sites = part == NoPart ? nearby[index] : [.. Spreaders(cell, part).Union(cell.Sites)];
            foreach (var clique in CliquesAmong(sites))
            {
                // The cell's first row already holds its own trees. Any other clash is for the cell of its first site.
                if (clique.Except(cell.Sites).Any() && (part != NoPart || Leads(cell, clique)))
                    cliques.Add((part, [.. clique.Select(site => Array.BinarySearch(nearby[index], site))]));
            }
        }

        return cliques;
    }

    // A site that clashes with none is a clique by itself.
    private IEnumerable<int[]> CliquesAmong(int[] sites)
    {
        var places = Enumerable.Range(0, sites.Length);
        HashSet<int> ClashesOf(int site) =>
            [.. places.Where(place => Array.BinarySearch(layout.Sites[site].Clashes, sites[place]) >= 0)];
        List<HashSet<int>> clashes = [.. sites.Select(ClashesOf)];
        var singles = places.Where(place => clashes[place].Count == 0).Chunk(1);
        return Cliques.Maximal(clashes).Concat(singles).Select(clique => clique.Select(i => sites[i]).ToArray());
    }

    private void AddCells(int[] cells, List<(ulong Part, int[] Places)> cliques)
    {
        var first = layout.Cells[cells[0]];
        void AddRow(double lower, double upper, Func<ulong, bool> hasCover, double siteValue, IEnumerable<int> sites)
        {
            var row = program.AddRow(lower, upper);
            foreach (var place in Enumerable.Range(0, first.Covers.Length).Where(place => hasCover(first.Covers[place])))
                Array.ForEach(cells, cell => coverTerms[cell][place].Add((row, 1)));
            foreach (var site in sites)
                siteTerms[site].Add((row, siteValue));
        }

        // A cell has one cover or one tree.
        AddRow(cells.Length, cells.Length, _ => true, 1, cells.SelectMany(cell => layout.Cells[cell].Sites));

        // A part of a zone needs a tree that spreads it.
        foreach (var part in Parts(first))
        {
            var spreaders = cells.SelectMany(cell => Spreaders(layout.Cells[cell], part));
            AddRow(double.NegativeInfinity, 0, cover => (cover & part) != 0, -1, spreaders);
        }

        // A clique has at most one tree, and none if the cell lacks the part that they would spread.
        foreach (var (part, places) in cliques)
        {
            var clique = cells.SelectMany(cell => places.Select(place => nearby[cell][place]));
            AddRow(double.NegativeInfinity, cells.Length, cover => part != NoPart && (cover & part) == 0, 1, clique);
        }
    }

    private IEnumerable<Terms> TermsByState(int cell) =>
        coverTerms[cell].Concat(layout.Cells[cell].Sites.Select(site => siteTerms[site]));

    private void AddCovers(int[] cells)
    {
        firstCover[cells[0]] = program.Costs.Count;
        foreach (var (plotClass, ofCover) in layout.ClassesOf[cells[0]].Zip(coverTerms[cells[0]]))
        {
            var (cost, terms) = unitOf(plotClass);
            program.AddContinuous(cost, cells.Length, [.. terms, .. ofCover]);
        }
    }

    // Maqrot et al., (12): of a layout and its image, one has at least as many trees in the first half.
    private void BreakSymmetry(int[] mirror)
    {
        var row = program.AddRow(0, double.PositiveInfinity);
        foreach (var site in AllSites.Where(site => mirror[site] != site))
            siteTerms[site].Add((row, site < mirror[site] ? 1 : -1));
    }
}
