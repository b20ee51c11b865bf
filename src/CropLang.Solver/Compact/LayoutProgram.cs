using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using Terms = System.Collections.Generic.List<(int Row, double Value)>;

namespace CropLang.Solver.Compact;

/// <summary>
/// The layout as part of a program: a variable for each site, and for each cell under each cover. The paper's rows
/// (7)-(11) tie a zone to the sum of the trees that could spread it. Ours tie it to each clique of them, which is far tighter.
/// </summary>
internal sealed class LayoutProgram
{
    private readonly LinearProgram program;
    private readonly TreeLayout layout;
    private readonly Terms[] siteTerms;
    private readonly int[] firstCover;
    private readonly int[] siteColumns;

    /// <param name="program">Where the variables and rows go.</param>
    /// <param name="problem">A problem with a layout.</param>
    /// <param name="unitOf">What one more in an entry of the tally costs, and adds to the program's rows.</param>
    /// <param name="isFolded">Adds up the rows of cells with like surroundings. That is a relaxation whose size does not grow with the field.</param>
    public LayoutProgram(LinearProgram program, Problem problem, Func<int, (double Cost, Terms Terms)> unitOf, bool isFolded)
    {
        (this.program, layout) = (program, problem.Model.Layout!);
        siteTerms = [.. layout.Sites.Select(_ => new Terms())];
        firstCover = new int[layout.Cells.Count];
        int[][] nearby = [.. layout.Cells.Select(SitesNear)];
        foreach (var alike in Enumerable.Range(0, nearby.Length).GroupBy(cell => Surroundings(cell, nearby[cell]), ArrayComparer<int>.Instance))
        {
            var cliques = Cliques(alike.First(), nearby[alike.First()]);
            foreach (var cells in isFolded ? [[.. alike]] : alike.Chunk(1))
                AddCells(cells, nearby, cliques, unitOf);
        }

        if (!isFolded && layout.Mirror is { } mirror)
        {
            // Maqrot et al., (12): of a layout and its image, one has at least as many trees in the first half.
            var row = program.AddRow(0, double.PositiveInfinity);
            foreach (var site in Enumerable.Range(0, mirror.Length).Where(site => mirror[site] != site))
                siteTerms[site].Add((row, site < mirror[site] ? 1 : -1));
        }

        siteColumns = new int[siteTerms.Length];
        var sites = Enumerable.Range(0, siteTerms.Length);
        foreach (var same in isFolded ? sites.GroupBy(site => ((int, double)[])[(layout.TreeClassOf[site], 0), .. siteTerms[site].Order()], (_, all) => all.ToArray(), ArrayComparer<(int, double)>.Instance) : sites.Chunk(1))
        {
            var (cost, terms) = unitOf(problem.Classes.Length + layout.TreeClassOf[same[0]]);
            siteColumns[same[0]] = program.AddColumn(cost, same.Length, [.. terms, .. siteTerms[same[0]]]);
        }
    }

    /// <summary>By site.</summary>
    public IReadOnlyList<int> SiteColumns => siteColumns;

    public int[] Decode(double[] values) => [.. Enumerable.Range(0, siteColumns.Length).Where(site => values[siteColumns[site]] > 0.5)];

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

    private static IEnumerable<ulong> Parts(GridCell cell) => Enumerable.Range(0, 64).Select(bit => 1UL << bit).Where(part => (cell.Covers[^1] & part) != 0);

    private int[] SitesNear(GridCell cell) => [.. cell.CoveredBy.Select(reach => reach.Index).Concat(cell.Sites).Concat(cell.Sites.SelectMany(site => layout.Sites[site].Clashes)).Distinct().Order()];

    // Cells that agree in this have the same rows, site for site.
    private int[] Surroundings(int cell, int[] nearby)
    {
        var (row, column) = layout.Cells[cell].Position;
        return [.. layout.ClassesOf[cell], .. nearby.Select(site => layout.Sites[site])
            .SelectMany(site => new[] { layout.Cells[site.Cell].Position.South - row, layout.Cells[site.Cell].Position.East - column, -1 - site.Tree.Index })];
    }

    // Places in the list of nearby sites. For each part of a zone, the trees that would spread it or take the cell; for part 0, all.
    private List<(ulong Part, int[] Places)> Cliques(int index, int[] nearby)
    {
        var (cell, cliques) = (layout.Cells[index], new List<(ulong, int[])>());
        foreach (var part in Parts(cell).Append(0UL))
        {
            int[] sites = part == 0 ? nearby : [.. cell.CoveredBy.Where(reach => (reach.Cover & part) != 0).Select(reach => reach.Index).Union(cell.Sites)];
            List<HashSet<int>> clashes = [.. sites.Select(site => Enumerable.Range(0, sites.Length).Where(other => Array.BinarySearch(layout.Sites[site].Clashes, sites[other]) >= 0).ToHashSet())];
            var found = Compiler.Lowering.Cliques.Maximal(clashes).Concat(Enumerable.Range(0, sites.Length).Where(i => clashes[i].Count == 0).Chunk(1)).Select(clique => clique.Select(i => sites[i]).ToArray());

            // The cell's first row already covers its own trees. Each other clash is left to the cell of its first site.
            cliques.AddRange(found.Where(clique => clique.Except(cell.Sites).Any() && (part != 0 || Leads(cell, clique)))
                .Select(clique => (part, clique.Select(site => Array.BinarySearch(nearby, site)).ToArray())));
        }

        return cliques;
    }

    private static bool Leads(GridCell cell, int[] clique) => clique.Intersect(cell.Sites).Any() && clique.Max() > cell.Sites[^1];

    private void AddCells(int[] cells, int[][] nearby, List<(ulong Part, int[] Places)> cliques, Func<int, (double Cost, Terms Terms)> unitOf)
    {
        var first = layout.Cells[cells[0]];
        Terms[] coverTerms = [.. first.Covers.Select(_ => new Terms())];
        void AddRow(double lower, double upper, Func<ulong, bool> counts, double siteValue, IEnumerable<int> sites)
        {
            var row = program.AddRow(lower, upper);
            foreach (var v in Enumerable.Range(0, coverTerms.Length).Where(v => counts(first.Covers[v])))
                coverTerms[v].Add((row, 1));
            foreach (var site in sites)
                siteTerms[site].Add((row, siteValue));
        }

        AddRow(cells.Length, cells.Length, _ => true, 1, cells.SelectMany(cell => layout.Cells[cell].Sites));
        foreach (var part in Parts(first))
            AddRow(double.NegativeInfinity, 0, cover => (cover & part) != 0, -1, cells.SelectMany(cell => layout.Cells[cell].CoveredBy).Where(reach => (reach.Cover & part) != 0).Select(reach => reach.Index));
        foreach (var (part, places) in cliques)
            AddRow(double.NegativeInfinity, cells.Length, cover => part != 0 && (cover & part) == 0, 1, cells.SelectMany(cell => places.Select(place => nearby[cell][place])));

        firstCover[cells[0]] = program.Costs.Count;
        foreach (var (v, plotClass) in layout.ClassesOf[cells[0]].Index())
        {
            var (cost, terms) = unitOf(plotClass);
            program.AddContinuous(cost, cells.Length, [.. terms, .. coverTerms[v]]);
        }
    }
}
