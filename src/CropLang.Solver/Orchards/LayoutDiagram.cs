using System.Runtime.InteropServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Every layout of a narrow field, as the paths of a decision diagram with a layer for each site. A node holds only
/// what the later sites need to know: the covers that may still change, and the sites that are barred. An arc adds to
/// the tally the cells that it settles, so the best layout for any linear function of the tally is a shortest path.
/// </summary>
internal sealed class LayoutDiagram
{
    private readonly Interner<int[]> gains = new(ArrayComparer<int>.Instance);

    // Two for each node but the last: without the layer's tree, then with it. A head of -1 is no arc.
    private readonly List<(int Head, int Gain)> arcs = [];

    private LayoutDiagram(Problem problem)
    {
        Start = new int[problem.TallySize];
        foreach (var (cell, classes) in problem.Layout.Cells.Zip(problem.Layout.ClassesOf))
        {
            if (cell is { Sites: [], CoveredBy: [] })
                Start[classes[0]]++;
        }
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
        var sites = problem.Layout.Sites.Count;
        var frontier = new Frontier([], []);
        List<string> states = [""];
        for (var site = 0; site < sites; site++)
        {
            // The layers are all about as wide, so the size shows early.
            var likelyNodes = diagram.Sink + ((long)states.Count * (sites - site) / 2);
            if (likelyNodes > mostNodes || budget.IsSpent)
                return null;
            var layer = new DiagramLayer(problem, site, frontier);
            states = diagram.AddLayer(layer, states);
            frontier = layer.After;
        }

        return diagram;
    }

    public (int Head, int Gain) Arc(int node, bool plants) => arcs[(2 * node) + (plants ? 1 : 0)];

    public double[] GainValues(double[] slopes) => [.. gains.Items.Select(gain => gain.Sum(entry => slopes[entry]))];

    /// <summary>By node: the least that the rest of a path adds, at these values of the gains.</summary>
    public double[] LeastToGo(double[] gainValues)
    {
        WorkClock.Spend(Effort.Number * 3 * Sink);
        var least = new double[Sink + 1];
        var all = CollectionsMarshal.AsSpan(arcs);
        for (var node = Sink - 1; node >= 0; node--)
        {
            var bare = all[2 * node];
            var planted = all[(2 * node) + 1];
            var withTree = planted.Head < 0 ? double.PositiveInfinity : gainValues[planted.Gain] + least[planted.Head];
            least[node] = double.MinNative(gainValues[bare.Gain] + least[bare.Head], withTree);
        }

        return least;
    }

    /// <summary>Whether every shortest path from a node plants the layer's tree.</summary>
    public bool PrefersTree(int node, double[] gainValues, double[] leastToGo)
    {
        var (head, gain) = Arc(node, plants: false);
        return gainValues[gain] + leastToGo[head] > leastToGo[node];
    }

    /// <summary>The trees of a shortest path.</summary>
    public int[] Follow(double[] gainValues, double[] leastToGo)
    {
        var trees = new List<int>();
        var node = 0;
        for (var site = 0; node != Sink; site++)
        {
            var plants = PrefersTree(node, gainValues, leastToGo);
            if (plants)
                trees.Add(site);
            node = Arc(node, plants).Head;
        }

        return [.. trees];
    }

    // Adds the arcs that leave some states, and gives the states at their heads.
    private List<string> AddLayer(DiagramLayer layer, List<string> states)
    {
        WorkClock.Spend(Effort.Item * (200 + (8 * states.Count)));
        var firstHead = Sink + states.Count;
        var heads = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        var nextStates = new List<string>();
        var gain = new List<int>();
        (int Head, int Gain) ArcFrom(string state, bool plants)
        {
            gain.Clear();
            var next = layer.Step(state, plants, gain);
            if (!heads.TryGetValue(next, out var head))
            {
                head = firstHead + nextStates.Count;
                nextStates.Add(new string(next));
                heads.Dictionary.Add(nextStates[^1], head);
            }

            gain.Sort();
            return (head, gains.Add([.. gain]));
        }

        foreach (var state in states)
        {
            arcs.Add(ArcFrom(state, plants: false));
            arcs.Add(layer.AdmitsTree(state) ? ArcFrom(state, plants: true) : (-1, 0));
        }

        return nextStates;
    }
}
