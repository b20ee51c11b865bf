using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Model;

namespace CropLang.Solver.Orchards;

/// <summary>
/// What a state of a <see cref="LayoutDiagram"/> lists, a character for each: the number of each open cell's cover,
/// then whether each of some later sites is barred.
/// </summary>
internal sealed record Frontier(int[] Cells, int[] Sites);

/// <summary>How the choice at one site turns a state of the <see cref="LayoutDiagram"/> into the next.</summary>
internal sealed class DiagramLayer
{
    // Stands for the cover of a cell that is already in the tally.
    private const char Settled = char.MaxValue;

    private readonly TreeLayout layout;
    private readonly Frontier before;
    private readonly int treeEntry;
    private readonly ReachedCell[] reached;

    // Places among the open cells: those of the frontier before, and then those that this site is the first to reach.
    private readonly char[] covers;
    private readonly int ownPlace;
    private readonly int[] keptPlaces;

    // Places among the sites of the frontier before, or -1.
    private readonly int sitePlace;
    private readonly (int Place, bool Clashes)[] laterSites;
    private readonly char[] next;

    public DiagramLayer(Problem problem, int site, Frontier before)
    {
        layout = problem.Layout;
        this.before = before;
        treeEntry = problem.Classes.Length + layout.TreeClassOf[site];
        var (ownCell, _, zones, clashes) = layout.Sites[site];
        Reach[] reaches = [.. zones, new Reach(ownCell, 0)];
        int[] open = [.. before.Cells.Union(reaches.Select(reach => reach.Index))];
        After = new Frontier(
            [.. open.Where(cell => !IsFinal(layout.Cells[cell], 0, site))],
            [.. before.Sites.Union(clashes).Where(other => other > site)]);

        ReachedCell Reached(Reach reach)
        {
            var cell = layout.Cells[reach.Index];
            return new ReachedCell(
                reach.Index,
                Array.IndexOf(open, reach.Index),
                [.. cell.Covers.Select(cover => (char)Array.BinarySearch(cell.Covers, cover | reach.Cover))],
                [.. cell.Covers.Select(cover => IsFinal(cell, cover, site))]);
        }

        reached = [.. reaches.Select(Reached)];
        covers = new char[open.Length];
        ownPlace = Array.IndexOf(open, ownCell);
        keptPlaces = [.. After.Cells.Select(cell => Array.IndexOf(open, cell))];
        sitePlace = Array.IndexOf(before.Sites, site);
        laterSites = [.. After.Sites.Select(other => (Array.IndexOf(before.Sites, other), clashes.Contains(other)))];
        next = new char[keptPlaces.Length + laterSites.Length];
    }

    public Frontier After { get; }

    public bool AdmitsTree(string state) => !IsBarred(state, sitePlace);

    /// <summary>The next state, valid until the next call. Adds to the gain each cell that it settles.</summary>
    public ReadOnlySpan<char> Step(string state, bool plants, List<int> gain)
    {
        Array.Clear(covers);
        state.CopyTo(0, covers, 0, before.Cells.Length);
        if (plants)
        {
            covers[ownPlace] = Settled;
            gain.Add(treeEntry);
        }

        foreach (var (cell, place, withTree, isFinal) in reached)
        {
            if (covers[place] == Settled)
                continue;
            var cover = plants ? withTree[covers[place]] : covers[place];
            if (isFinal[cover])
                gain.Add(layout.ClassesOf[cell][cover]);
            covers[place] = isFinal[cover] ? Settled : cover;
        }

        for (var i = 0; i < keptPlaces.Length; i++)
            next[i] = covers[keptPlaces[i]];
        for (var i = 0; i < laterSites.Length; i++)
        {
            var isBarred = (plants && laterSites[i].Clashes) || IsBarred(state, laterSites[i].Place);
            next[keptPlaces.Length + i] = isBarred ? '\u0001' : '\0';
        }

        return next;
    }

    // Whether no tree after a site can stand on the cell or add to this cover.
    private static bool IsFinal(GridCell cell, ulong cover, int site) =>
        cell.Sites.All(own => own <= site)
        && cell.CoveredBy.All(reach => reach.Index <= site || (reach.Cover & ~cover) == 0);

    private bool IsBarred(string state, int place) => place >= 0 && state[before.Cells.Length + place] != 0;

    /// <summary>A cell that the tree would cover or stand on. Both tables go by the number of its cover.</summary>
    private readonly record struct ReachedCell(int Cell, int Place, char[] WithTree, bool[] IsFinal);
}
