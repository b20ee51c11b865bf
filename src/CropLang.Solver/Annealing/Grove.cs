using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Orchards;

namespace CropLang.Solver.Annealing;

/// <summary>
/// The trees of a <see cref="Field"/>, whose first plots are the cells. A tree changes together with the crops around
/// it: a cell keeps what its new cover allows, and one that a tree gives up takes the crops of another.
/// </summary>
internal sealed class Grove(Problem problem, Tables tables, Field field, Dice dice)
{
    // Of every so many changes, one fells a tree, one plants one, one takes it anywhere, and the rest take it nearby.
    private const int Kinds = 5;

    private readonly TreeLayout layout = problem.Layout;
    private readonly TreeSite[] sites = [.. problem.Layout.Sites];
    private readonly LayoutDraft draft = new(problem);
    private readonly List<int> toggled = [];
    private readonly Sowing[] borrowed = new Sowing[problem.Model.Periods];

    public IReadOnlyList<int> Trees => draft.Trees;

    /// <summary>Starts again from some trees, on a field that has been reset. They join its open change.</summary>
    public void Load(IEnumerable<int> trees)
    {
        draft.Load(trees);
        foreach (var site in draft.Trees)
            Charge(site, 1);
    }

    /// <summary>Null where a tree stands.</summary>
    public ClassTable? TableOf(int cell) =>
        draft.EntryOf(cell) < tables.Classes.Length ? tables.Classes[draft.EntryOf(cell)] : null;

    /// <summary>Draws a change, and settles it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(double tolerated)
    {
        if (sites.Length == 0)
            return false;
        toggled.Clear();
        var donor = Draw();
        foreach (var site in toggled)
        {
            Follow(sites[site].Cell, donor);
            foreach (var reach in sites[site].Covers)
                Follow(reach.Index, donor);
        }

        var isKept = field.Settle(tolerated);
        for (var i = toggled.Count - 1; i >= 0 && !isKept; i--)
            draft.Toggle(toggled[i]);
        draft.Touched.Clear();
        return isKept;
    }

    // Gives the number of sowings that it has borrowed for the cells that are freed.
    private int Draw()
    {
        var kind = dice.Next(Kinds);
        var site = dice.Next(sites.Length);
        if (draft.Trees.Count > 0 && kind > 0)
        {
            var felled = draft.Trees[dice.Next(draft.Trees.Count)];
            Toggle(felled);
            site = kind switch { 1 => -1, 2 => site, _ => draft.Near(felled, dice) };
        }

        var plants = site >= 0 && !draft.Has(site);
        var donor = field.Beds[plants && dice.Next(2) == 0 ? sites[site].Cell : dice.Next(layout.Cells.Count)];
        donor.Sowings.CopyTo(borrowed);
        if (!plants)
            return donor.Count;
        foreach (var other in sites[site].Clashes)
        {
            if (draft.Has(other))
                Toggle(other);
        }

        Toggle(site);
        return donor.Count;
    }

    private void Toggle(int site)
    {
        draft.Toggle(site);
        toggled.Add(site);
        Charge(site, draft.Has(site) ? 1 : -1);
    }

    private void Charge(int site, int sign)
    {
        var trees = layout.TreeClasses[layout.TreeClassOf[site]];
        field.Charge(sign * trees.Cost);
        foreach (var (row, value) in trees.Terms)
            field.Rows.Enter(row, sign * value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(int cell, int borrowedCount)
    {
        var bed = field.Beds[cell];
        var table = TableOf(cell);
        if (bed.Table == table)
            return;

        var isFreed = bed.Table is null;
        field.Open(bed);
        bed.Table = table;
        for (var place = bed.Count - 1; place >= 0; place--)
        {
            if (table is null || table.Tracer.MoveOf(bed.Sowings[place]) == Tracer.NoMove)
                bed.RemoveAt(place);
        }

        for (var i = 0; i < borrowedCount && isFreed; i++)
            field.Sow(bed, borrowed[i]);
    }
}
