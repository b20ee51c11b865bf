using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// One row for each period: what the occupants take up there, each at its weight, is at most the capacity. The first
/// weighs the whole capacity.
/// </summary>
internal sealed record NeighbourRow(Rule Rule, (Occupant Occupant, int Weight)[] Terms, int Capacity)
{
    // With more neighbours than this, their number stands in for the largest independent set.
    private const int MostSearched = 30;

    public static NeighbourRow Of(Conflict conflict) =>
        new(conflict.Rule, [.. conflict.Occupants.Select(occupant => (occupant, 1))], 1);

    /// <summary>The conflicts between plots, written in one of the ways.</summary>
    public static IEnumerable<NeighbourRow> Of(LoweredModel model, AdjacencyRows kind)
    {
        var conflicts = model.Conflicts.Where(conflict => conflict.IsBetweenPlots());
        return kind == AdjacencyRows.Cliques ? conflicts.Select(Of) : ByOccupant(model, conflicts, kind);
    }

    /// <summary>The problem with ordinary rows in place of its cliques. Rows without terms are left out.</summary>
    public static Problem Impose(Problem problem, AdjacencyRows kind)
    {
        if (kind == AdjacencyRows.Cliques)
            return problem;
        if (problem.HasTrees)
            throw new UnfitMethodException("a model with trees takes only cliques as its adjacency rows");
        var model = problem.Model;
        var rows = model.Rows.ToList();
        List<MatrixEntry>[] entries = [.. problem.Classes.Select(plots => plots.Terms.Entries.ToList())];
        foreach (var row in Of(model, kind))
        {
            var owner = problem.Classes[row.Terms[0].Occupant.Class].Plots[0];
            foreach (var inPeriod in row.TermsByPeriod(problem).OrderBy(inPeriod => inPeriod.Key))
            {
                foreach (var (c, move, weight) in inPeriod)
                    entries[c].Add(new MatrixEntry(move, rows.Count, weight));
                var label = $"{owner.Name} period {inPeriod.Key}";
                rows.Add(new Row(double.NegativeInfinity, row.Capacity, row.Rule, label) { Grain = 1 });
            }
        }

        PlotClass Widened(PlotClass plots, int c) => plots with { Terms = SparseMatrix.Of(entries[c], plots.Use + 1) };
        return new Problem(model with
        {
            Rows = rows,
            Classes = [.. problem.Classes.Select(Widened)],
            Conflicts = [.. model.Conflicts.Where(conflict => !conflict.IsBetweenPlots())],
        });
    }

    // A row for each occupant, against its rivals in later classes or against all of them.
    private static IEnumerable<NeighbourRow> ByOccupant(
        LoweredModel model, IEnumerable<Conflict> conflicts, AdjacencyRows kind)
    {
        var pairs = from conflict in conflicts
                    from own in conflict.Occupants
                    from rival in conflict.Occupants
                    where own != rival
                    select (Own: own, Rival: rival, conflict.Rule);
        var distinct = pairs.DistinctBy(pair => (pair.Own, pair.Rival)).ToList();
        var rivalsOf = distinct.ToLookup(pair => pair.Own, pair => pair.Rival);
        var isBothWays = kind is AdjacencyRows.IndependentSetBoth or AdjacencyRows.BigMBoth;
        var plotCount = model.Classes.Sum(plots => plots.Count ?? 0);
        int CapacityFor(Occupant[] rivals)
        {
            if (kind is AdjacencyRows.BigM or AdjacencyRows.BigMBoth)
                return Math.Max(plotCount, rivals.Length);
            return rivals.Length > MostSearched ? rivals.Length : LargestIndependentSet(rivals, rivalsOf);
        }

        var owners = distinct.DistinctBy(pair => pair.Own).OrderBy(pair => (pair.Own.Class, pair.Own.Channel));
        foreach (var (own, _, rule) in owners)
        {
            Occupant[] rivals = [.. rivalsOf[own].Where(rival => isBothWays || rival.Class > own.Class)];
            if (rivals.Length == 0)
                continue;
            var capacity = CapacityFor(rivals);
            yield return new NeighbourRow(rule, [(own, capacity), .. rivals.Select(rival => (rival, 1))], capacity);
        }
    }

    private static int LargestIndependentSet(Occupant[] occupants, ILookup<Occupant, Occupant> rivalsOf)
    {
        if (occupants is not [var first, .. var rest])
            return 0;
        Occupant[] apart = [.. rest.Except(rivalsOf[first])];
        var withFirst = 1 + LargestIndependentSet(apart, rivalsOf);

        // An occupant with at most one rival is in some largest set.
        return apart.Length >= rest.Length - 1 ? withFirst : Math.Max(withFirst, LargestIndependentSet(rest, rivalsOf));
    }

    /// <summary>Periods count from 1, and those without a term are left out.</summary>
    public IEnumerable<IGrouping<int, (int Class, int Move, int Weight)>> TermsByPeriod(Problem problem) =>
        from term in Terms
        let plots = problem.Classes[term.Occupant.Class]
        let lengths = problem.Model.Channels[term.Occupant.Channel].Lengths
        from move in Enumerable.Range(0, plots.Use)
        where double.IsFinite(plots.Costs[move]) && lengths[plots.Graph.Moves[move].Crop] > 0
        from period in plots.Graph.PeriodsOf(plots.Graph.Moves[move])
        group (term.Occupant.Class, move, term.Weight) by period;
}
