using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Every layout of a narrow field, as the paths of a decision diagram with a layer for each site. A node holds only what
/// the later sites need to know: the covers that may still change, and the sites that are barred. An arc adds to the
/// tally the cells that it settles, so the best layout for any linear function of the tally is a shortest path.
/// </summary>
internal sealed class LayoutDiagram
{
    private const char Settled = char.MaxValue;

    private readonly Problem problem;
    private readonly TreeLayout layout;
    private readonly Interner<int[]> gains = new(ArrayComparer<int>.Instance);

    // Two for each node but the last: without the layer's tree, then with it. A head of -1 is no arc.
    private readonly List<(int Head, int Gain)> arcs = [];

    private LayoutDiagram(Problem problem)
    {
        (this.problem, layout, Start) = (problem, problem.Layout, new int[problem.TallySize]);
        foreach (var (cell, own) in layout.Cells.Index().Where(pair => pair.Item.Sites.Length + pair.Item.CoveredBy.Length == 0))
            Start[layout.ClassesOf[cell][0]]++;
    }

    /// <summary>The tally of the cells that no tree can reach.</summary>
    public int[] Start { get; }

    /// <summary>Node 0 is the first, and this one the last.</summary>
    public int Sink => arcs.Count / 2;

    /// <summary>What an arc can add: an entry of the tally for each cell.</summary>
    public IReadOnlyList<int[]> Gains => gains.Items;

    /// <summary>Null if it would have more nodes than this, or there is no time.</summary>
    public static LayoutDiagram? Build(Problem problem, int mostNodes, Budget budget)
    {
        var diagram = new LayoutDiagram(problem);
        return diagram.TryBuild(mostNodes, budget) ? diagram : null;
    }

    public (int Head, int Gain) Arc(int node, bool plants) => arcs[(2 * node) + (plants ? 1 : 0)];

    public double[] GainValues(double[] slopes) => [.. gains.Items.Select(gain => gain.Sum(entry => slopes[entry]))];

    /// <summary>By node: the least that the rest of a path adds, at these values of the gains.</summary>
    public double[] LeastToGo(double[] gainValues)
    {
        WorkClock.Spend(Effort.Number * 3 * Sink);
        var least = new double[Sink + 1];
        var all = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(arcs);
        for (var node = Sink - 1; node >= 0; node--)
        {
            var (without, with) = (all[2 * node], all[(2 * node) + 1]);
            least[node] = double.MinNative(gainValues[without.Gain] + least[without.Head], with.Head < 0 ? double.PositiveInfinity : gainValues[with.Gain] + least[with.Head]);
        }

        return least;
    }

    /// <summary>The trees of a shortest path.</summary>
    public int[] Follow(double[] gainValues, double[] leastToGo)
    {
        var trees = new List<int>();
        for (var (node, site) = (0, 0); node != Sink; site++)
        {
            var plants = Arc(node, plants: false) is var (head, gain) && gainValues[gain] + leastToGo[head] > leastToGo[node];
            if (plants)
                trees.Add(site);
            node = Arc(node, plants).Head;
        }

        return [.. trees];
    }

    private bool TryBuild(int mostNodes, Budget budget)
    {
        var (frontier, states) = (new Frontier([], []), new List<string> { "" });
        for (var site = 0; site < layout.Sites.Count; site++)
        {
            // The layers are all about as wide, so the size shows early.
            if (Sink + ((long)states.Count * (layout.Sites.Count - site) / 2) > mostNodes || budget.IsSpent)
                return false;
            (frontier, states) = AddLayer(site, frontier, states);
        }

        return true;
    }

    private (Frontier, List<string>) AddLayer(int site, Frontier before, List<string> states)
    {
        WorkClock.Spend(Effort.Item * (200 + (8 * states.Count)));
        var (own, tree, covers, clashes) = layout.Sites[site];
        int[] cells = [.. before.Cells.Union(covers.Select(reach => reach.Index).Append(own))];
        bool HasLaterSite(int cell) => layout.Cells[cell].Sites is [.., var last] && last > site;
        ulong[] later = [.. cells.Select(cell => layout.Cells[cell].CoveredBy.Where(reach => reach.Index > site).Aggregate(0UL, (all, reach) => all | reach.Cover))];
        var after = new Frontier([.. cells.Where((cell, i) => later[i] != 0 || HasLaterSite(cell))], [.. before.Sites.Union(clashes).Where(other => other > site)]);

        // For each cell that this site reaches: its cover with the tree, and whether a cover is final, by the number of the cover.
        var reached = covers.Append(new Reach(own, 0)).Select(reach => (Cell: reach.Index, Place: Array.IndexOf(cells, reach.Index), reach.Cover, layout.Cells[reach.Index].Covers)).Select(cell => (
            cell.Cell, cell.Place,
            Covered: cell.Covers.Select(cover => (char)Array.BinarySearch(cell.Covers, cover | cell.Cover)).ToArray(),
            IsFinal: cell.Covers.Select(cover => (later[cell.Place] & ~cover) == 0 && !HasLaterSite(cell.Cell)).ToArray())).ToArray();
        int[] cellPlaces = [.. after.Cells.Select(cell => Array.IndexOf(cells, cell))];
        (int Before, bool Clashes)[] sitePlaces = [.. after.Sites.Select(other => (Array.IndexOf(before.Sites, other), clashes.Contains(other)))];
        var (ownPlace, barredPlace) = (Array.IndexOf(cells, own), Array.IndexOf(before.Sites, site));

        var (found, next, firstHead) = (new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>(), new List<string>(), Sink + states.Count);
        var (work, key, gain) = (new char[cells.Length], new char[cellPlaces.Length + sitePlaces.Length], new List<int>());
        foreach (var (state, plants) in states.SelectMany(state => new[] { (state, false), (state, true) }))
        {
            if (plants && barredPlace >= 0 && state[before.Cells.Length + barredPlace] != 0)
            {
                arcs.Add((-1, 0));
                continue;
            }

            Array.Clear(work);
            state.CopyTo(0, work, 0, before.Cells.Length);
            gain.Clear();
            if (plants)
            {
                work[ownPlace] = Settled;
                gain.Add(problem.Classes.Length + layout.TreeClassOf[site]);
            }

            foreach (var (cell, place, covered, isFinal) in reached)
            {
                if (work[place] == Settled || !isFinal[work[place] = plants ? covered[work[place]] : work[place]])
                    continue;
                gain.Add(layout.ClassesOf[cell][work[place]]);
                work[place] = Settled;
            }

            for (var i = 0; i < cellPlaces.Length; i++)
                key[i] = work[cellPlaces[i]];
            for (var i = 0; i < sitePlaces.Length; i++)
                key[cellPlaces.Length + i] = (plants && sitePlaces[i].Clashes) || (sitePlaces[i].Before >= 0 && state[before.Cells.Length + sitePlaces[i].Before] != 0) ? '\u0001' : '\0';
            if (!found.TryGetValue(key, out var head))
            {
                next.Add(new string(key));
                found.Dictionary.Add(next[^1], head = next.Count - 1);
            }

            gain.Sort();
            arcs.Add((firstHead + head, gains.Add([.. gain])));
        }

        return (after, next);
    }

    /// <summary>What a state lists: the number of each open cell's cover, then whether each of some later sites is barred.</summary>
    private sealed record Frontier(int[] Cells, int[] Sites);
}
