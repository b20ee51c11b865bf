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
    private readonly int[] places;
    private readonly List<int> trees = [];

    public LayoutDraft(Problem problem)
    {
        var layout = problem.Layout;
        (sites, coversOf, classesOf) = ([.. layout.Sites], [.. layout.Cells.Select(cell => cell.Covers)], layout.ClassesOf);
        treeEntries = [.. layout.TreeClassOf.Select(k => problem.Classes.Length + k)];
        parts = 64 - BitOperations.LeadingZeroCount(coversOf.Aggregate(0UL, (all, own) => all | own[^1]));
        (spreaders, covers, hasTree) = (new int[coversOf.Length * parts], new ulong[coversOf.Length], new bool[coversOf.Length]);
        (entries, places, Tally) = ([.. classesOf.Select(own => own[0])], [.. sites.Select(_ => -1)], problem.TallyOf([])!);
    }

    public int[] Tally { get; }

    public IReadOnlyList<int> Trees => trees;

    /// <summary>The entries of the tally that a cell has left or joined since the list was last cleared.</summary>
    public List<int> Touched { get; } = [];

    public bool Has(int site) => places[site] >= 0;

    public bool Admits(int site) => !Has(site) && !Array.Exists(sites[site].Clashes, Has);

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
        var (isPlanted, own) = (places[site] < 0, sites[site].Cell);
        if (isPlanted)
        {
            places[site] = trees.Count;
            trees.Add(site);
        }
        else
        {
            var last = trees[^1];
            (trees[places[site]], places[last]) = (last, places[site]);
            places[site] = -1;
            trees.RemoveAt(trees.Count - 1);
        }

        WorkClock.Spend(Effort.Step * (2 + sites[site].Covers.Length));
        hasTree[own] = isPlanted;
        Recount(own, isPlanted ? treeEntries[site] : ClassOf(own));
        foreach (var (cell, cover) in sites[site].Covers)
        {
            var flipped = 0UL;
            for (var rest = cover; rest != 0; rest &= rest - 1)
            {
                ref var count = ref spreaders[(cell * parts) + BitOperations.TrailingZeroCount(rest)];
                if ((isPlanted ? count++ : --count) == 0)
                    flipped |= rest & (0 - rest);
            }

            covers[cell] ^= flipped;
            if (flipped != 0 && !hasTree[cell])
                Recount(cell, ClassOf(cell));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ClassOf(int cell)
    {
        var (own, v) = (coversOf[cell], 0);
        while (own[v] != covers[cell])
            v++;
        return classesOf[cell][v];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Recount(int cell, int entry)
    {
        Tally[entries[cell]]--;
        Touched.Add(entries[cell]);
        Tally[entries[cell] = entry]++;
        Touched.Add(entry);
    }
}
