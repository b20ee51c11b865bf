using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Neighbourhoods;

/// <summary>A part of a plan that may change.</summary>
/// <param name="Plots">Those that matter most come first. As many are freed as the search can afford.</param>
/// <param name="IsFree">Which plantings may come or go on one of them.</param>
internal sealed record Neighbourhood(IEnumerable<int> Plots, Func<int, Move, bool> IsFree)
{
    /// <summary>Whether trees may come or go on the plots that are freed.</summary>
    public bool FreesTrees { get; init; }
}

/// <summary>The kinds of neighbourhood. Each gives null where it has nothing to offer.</summary>
internal sealed class NeighbourhoodDrawer(Job job, Random random)
{
    // A share of a planting below this is none.
    private const double Trace = 0.02;

    // A family neighbourhood has so many groups of crops that wait for each other or keep apart.
    private const int Families = 3;

    private readonly Problem problem = job.Problem;
    private Solution? rival;
    private Solution? latest;

    public IReadOnlyList<Func<Holding, Neighbourhood?>> Kinds =>
        [Region, TightRow, Window, Family, Tree, FromRoot, FromRival];

    private static bool Always(int plot, Move move) => true;

    // Plots that lie together, or any where there are no neighbours, over half of the horizon or all of it.
    private Neighbourhood Region(Holding held) =>
        new(Outwards(held, random.Next(held.Plots.Length)), AnyWindow(problem.Model.Periods / (1 + random.Next(2))));

    // The plots that supply a row with a high price, in turn with others that could, in the periods that it counts.
    private Neighbourhood? TightRow(Holding held)
    {
        double Price(int row) => Math.Abs(job.Board.Multipliers?.Rows[row] ?? 1) * problem.RowScales[row];
        if (problem.Rows.Length == 0)
            return null;
        var row = Enumerable.Range(0, problem.Rows.Length).MaxBy(row => Price(row) * Math.Pow(random.NextDouble(), 3));
        bool Supplies(int plot) =>
            held.Plots[plot].Column is { } column && problem.TermsOf(column).Any(term => term.Row == row);
        var plots = AnyPlots(held).ToLookup(Supplies);
        if (!plots[true].Any())
            return null;

        var supplier = problem.Classes[held.Plots[plots[true].First()].Column!.Value.Class];
        var periods = supplier.Terms.Entries.Where(entry => entry.Row == row && entry.Column != supplier.Use)
            .SelectMany(entry => supplier.Graph.PeriodsOf(supplier.Graph.Moves[entry.Column]))
            .ToHashSet();
        var inTurn = plots.SelectMany(alike => alike.Index()).OrderBy(pair => pair.Index).Select(pair => pair.Item);
        return new(inTurn, (_, move) => periods.Count == 0 || supplier.Graph.PeriodsOf(move).Any(periods.Contains));
    }

    // A few periods on as many plots as will fit.
    private Neighbourhood Window(Holding held) =>
        new(AnyPlots(held), AnyWindow(problem.Model.Periods / (3 + random.Next(4))));

    // Without rules between crops, single crops stand in for families.
    private Neighbourhood? Family(Holding held)
    {
        var grown = held.Plots.SelectMany(plot => held.PlantingsOf(plot.Column)).Select(move => move.Crop);
        IEnumerable<int> Kin(int crop) =>
            problem.Model.Channels.Where(channel => channel.Lengths[crop] > 0).Shuffle(random).Take(1)
                .SelectMany(channel => channel.Lengths.Index().Where(pair => pair.Item > 0).Select(pair => pair.Index))
                .Append(crop);
        var crops = grown.Shuffle(random).Distinct().Take(Families).SelectMany(Kin).ToHashSet();
        return crops.Count == 0 ? null : new(AnyPlots(held), (_, move) => crops.Contains(move.Crop));
    }

    // A tree, the cells that it covers, and those around.
    private Neighbourhood? Tree(Holding held)
    {
        if (problem.Model.Layout is not { Sites: [_, ..] sites } layout)
            return null;
        var trees = held.Plan.Trees;
        var site = sites[trees.Count > 0 ? trees[random.Next(trees.Count)] : random.Next(sites.Count)];
        var around = site.Covers.Select(reach => reach.Index).Concat(site.Clashes.Select(other => sites[other].Cell));
        int[] cells = [site.Cell, .. around, .. Outwards(held, site.Cell).Where(plot => plot < layout.Cells.Count)];
        return new(cells.Distinct(), Always) { FreesTrees = true };
    }

    private Neighbourhood? FromRoot(Holding held) =>
        job.Board.Root is { } root ? Between(held, root.Plan.Support) : null;

    // The rival is the best plan before the last.
    private Neighbourhood? FromRival(Holding held)
    {
        if (!ReferenceEquals(latest, held.Plan))
            (rival, latest) = (latest, held.Plan);
        return rival is null ? null : Between(held, rival.Columns.Select(column => (column, 1.0)));
    }

    // The plantings on which the plan and another differ.
    private Neighbourhood Between(Holding held, IEnumerable<(Column Column, double Value)> other)
    {
        var difference = new Dictionary<(int Class, int Crop, int Start), double>();
        foreach (var (column, value) in other.Concat(held.Plan.Columns.Select(column => (column, -1.0))))
        {
            foreach (var key in held.PlantingsOf(column).Select(move => (column.Class, move.Crop, move.Start)))
                difference[key] = difference.GetValueOrDefault(key) + value;
        }

        bool Differs(int plot, Move move) =>
            held.Plots[plot].Column is { } own
            && Math.Abs(difference.GetValueOrDefault((own.Class, move.Crop, move.Start))) > Trace;
        return new(AnyPlots(held), Differs);
    }

    private int[] AnyPlots(Holding held) => Enumerable.Range(0, held.Plots.Length).Shuffle(random);

    private Func<int, Move, bool> AnyWindow(int length)
    {
        var periods = problem.Model.Periods;
        length = Math.Max(1, length);
        var first = 1 + random.Next(problem.Model.IsCyclic ? periods : periods + 1 - length);
        return (_, move) => (move.Start - first + periods) % periods < length;
    }

    // Breadth first from a plot, and then all those that it does not reach.
    private List<int> Outwards(Holding held, int centre)
    {
        var plotOf = held.Plots.Index().SelectMany(plot => plot.Item.Classes, (plot, c) => (c, plot.Index))
            .DistinctBy(pair => pair.c)
            .ToDictionary();
        List<int> order = [centre];
        HashSet<int> seen = [centre];
        for (var next = 0; next < order.Count; next++)
        {
            var beside = problem.Conflicts.Neighbours[held.Plots[order[next]].Classes[0]].Select(c => plotOf[c]);
            order.AddRange(beside.Shuffle(random).Where(seen.Add));
        }

        return [.. order, .. AnyPlots(held).Except(seen)];
    }
}
