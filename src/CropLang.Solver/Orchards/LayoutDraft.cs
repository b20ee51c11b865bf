using System.Numerics;
using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>A layout that is being changed one tree at a time, with its tally kept up to date.</summary>
internal sealed class LayoutDraft
{
    private readonly TreeSite[] sites;
    private readonly int[][] sitesOf;
    private readonly ulong[][] coversOf;
    private readonly int[][] classesOf;
    private readonly int[] treeEntries;
    private readonly int parts;

    // By cell and part of a zone: how many trees spread it there.
    private readonly int[] spreaders;
    private readonly ulong[] covers;

    // By cell: the entry of the tally that counts it.
    private readonly int[] entries;
    private readonly bool[] hasTree;

    // By site: its place in the list of trees, or -1.
    private readonly int[] places;
    private readonly List<int> trees = [];

    public LayoutDraft(Problem problem)
    {
        var layout = problem.Layout;
        sites = [.. layout.Sites];
        sitesOf = [.. layout.Cells.Select(cell => cell.Sites)];
        coversOf = [.. layout.Cells.Select(cell => cell.Covers)];
        classesOf = layout.ClassesOf;
        treeEntries = [.. layout.TreeClassOf.Select(treeClass => problem.Classes.Length + treeClass)];
        var everyPart = coversOf.Aggregate(0UL, (all, ofCell) => all | ofCell[^1]);
        parts = 64 - BitOperations.LeadingZeroCount(everyPart);
        spreaders = new int[coversOf.Length * parts];
        covers = new ulong[coversOf.Length];
        entries = [.. classesOf.Select(ofCell => ofCell[0])];
        hasTree = new bool[coversOf.Length];
        places = [.. sites.Select(_ => -1)];
        Tally = problem.TallyOf([])!;
    }

    public int[] Tally { get; }

    public IReadOnlyList<int> Trees => trees;

    /// <summary>The entries of the tally that a cell has left or joined since the list was last cleared.</summary>
    public List<int> Touched { get; } = [];

    public bool Has(int site) => places[site] >= 0;

    /// <summary>The entry of the tally that counts a cell.</summary>
    public int EntryOf(int cell) => entries[cell];

    /// <summary>A site that clashes with this one or lies in its zones, or -1.</summary>
    public int Near(int site, Dice dice)
    {
        var (_, _, zones, clashes) = sites[site];
        var isClashing = zones.Length == 0 || (clashes.Length > 0 && dice.Next(2) == 0);
        var near = isClashing ? clashes : sitesOf[zones[dice.Next(zones.Length)].Index];
        return near.Length > 0 ? near[dice.Next(near.Length)] : -1;
    }

    /// <summary>Starts again from some trees, less those that clash with earlier ones.</summary>
    public void Load(IEnumerable<int> planted)
    {
        while (trees.Count > 0)
            Toggle(trees[^1]);
        foreach (var site in planted.Where(Admits))
            Toggle(site);
        Touched.Clear();
    }

    /// <summary>Plants a tree that clashes with none, or fells one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Toggle(int site)
    {
        var isPlanted = places[site] < 0;
        if (isPlanted)
        {
            places[site] = trees.Count;
            trees.Add(site);
        }
        else
        {
            var last = trees[^1];
            trees[places[site]] = last;
            places[last] = places[site];
            places[site] = -1;
            trees.RemoveAt(trees.Count - 1);
        }

        WorkClock.Spend(Effort.Step * (2 + sites[site].Covers.Length));
        var ownCell = sites[site].Cell;
        hasTree[ownCell] = isPlanted;
        Recount(ownCell, isPlanted ? treeEntries[site] : ClassOf(ownCell));

        // A part of a zone comes with the first tree that spreads it, and goes with the last.
        var change = isPlanted ? 1 : -1;
        var countAtFlip = isPlanted ? 1 : 0;
        foreach (var (cell, cover) in sites[site].Covers)
        {
            var flipped = 0UL;
            for (var rest = cover; rest != 0; rest &= rest - 1)
            {
                ref var count = ref spreaders[(cell * parts) + BitOperations.TrailingZeroCount(rest)];
                count += change;
                if (count == countAtFlip)
                    flipped |= rest & (0 - rest);
            }

            covers[cell] ^= flipped;
            if (flipped != 0 && !hasTree[cell])
                Recount(cell, ClassOf(cell));
        }
    }

    private bool Admits(int site) => !Has(site) && !Array.Exists(sites[site].Clashes, Has);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ClassOf(int cell)
    {
        var possible = coversOf[cell];
        var i = 0;
        while (possible[i] != covers[cell])
            i++;
        return classesOf[cell][i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Recount(int cell, int entry)
    {
        Tally[entries[cell]]--;
        Touched.Add(entries[cell]);
        entries[cell] = entry;
        Tally[entry]++;
        Touched.Add(entry);
    }
}
