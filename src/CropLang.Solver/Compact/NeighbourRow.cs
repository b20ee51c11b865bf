using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>One row for each period: what the occupants take up there, each at its weight, is at most the capacity. The first weighs the whole capacity.</summary>
internal sealed record NeighbourRow(Rule Rule, (Occupant Occupant, int Weight)[] Terms, int Capacity)
{
    // With more neighbours than this, their number stands in for the largest independent set.
    private const int MostSearched = 30;

    public static NeighbourRow Of(Conflict conflict) => new(conflict.Rule, [.. conflict.Occupants.Select(occupant => (occupant, 1))], 1);

    /// <summary>The conflicts between plots, written in one of the ways.</summary>
    public static IEnumerable<NeighbourRow> Of(LoweredModel model, AdjacencyRows kind)
    {
        var conflicts = model.Conflicts.Where(conflict => conflict.IsBetweenPlots());
        if (kind == AdjacencyRows.Cliques)
            return conflicts.Select(Of);

        var rivals = conflicts.SelectMany(conflict => from own in conflict.Occupants from other in conflict.Occupants where own != other select (own, other, conflict.Rule))
            .DistinctBy(pair => (pair.own, pair.other)).ToLookup(pair => pair.own);
        var plots = model.Classes.Sum(plots => plots.Count ?? 0);
        int Independent(Occupant[] set) => set is not [var first, .. var rest] ? 0
            : rest.Except(rivals[first].Select(pair => pair.other)).ToArray() is var apart && apart.Length >= rest.Length - 1 ? 1 + Independent(apart)
            : Math.Max(1 + Independent(apart), Independent(rest));

        return from own in rivals.OrderBy(own => (own.Key.Class, own.Key.Channel))
               let others = own.Select(pair => pair.other).Where(other => other.Class > own.Key.Class || kind is AdjacencyRows.IndependentSetBoth or AdjacencyRows.BigMBoth).ToArray()
               where others.Length > 0
               let capacity = kind is AdjacencyRows.BigM or AdjacencyRows.BigMBoth ? Math.Max(plots, others.Length) : others.Length > MostSearched ? others.Length : Independent(others)
               select new NeighbourRow(own.First().Rule, [(own.Key, capacity), .. others.Select(other => (other, 1))], capacity);
    }

    /// <summary>The problem with ordinary rows in the place of its cliques. Rows that no move takes up are left out.</summary>
    public static Problem Impose(Problem problem, AdjacencyRows kind)
    {
        if (kind == AdjacencyRows.Cliques)
            return problem;
        if (problem.Model.Layout is not null)
            throw new UnfitMethodException("a model with trees takes only cliques as its adjacency rows");
        var (model, rows) = (problem.Model, problem.Model.Rows.ToList());
        List<MatrixEntry>[] entries = [.. problem.Classes.Select(plots => plots.Terms.Entries.ToList())];
        foreach (var row in Of(model, kind))
        {
            var terms = from term in row.Terms
                        let plots = problem.Classes[term.Occupant.Class]
                        from move in Enumerable.Range(0, plots.Use)
                        where double.IsFinite(plots.Costs[move]) && model.Channels[term.Occupant.Channel].Lengths[plots.Graph.Moves[move].Crop] > 0
                        from period in plots.Graph.PeriodsOf(plots.Graph.Moves[move])
                        group (term.Occupant.Class, move, term.Weight) by period;
            foreach (var inPeriod in terms.OrderBy(inPeriod => inPeriod.Key))
            {
                foreach (var (c, move, weight) in inPeriod)
                    entries[c].Add(new MatrixEntry(move, rows.Count, weight));
                rows.Add(new Row(double.NegativeInfinity, row.Capacity, row.Rule, $"{problem.Classes[row.Terms[0].Occupant.Class].Plots[0].Name} period {inPeriod.Key}") { Grain = 1 });
            }
        }

        return new Problem(model with
        {
            Rows = rows,
            Classes = [.. problem.Classes.Select((plots, c) => plots with { Terms = SparseMatrix.Of(entries[c], plots.Use + 1) })],
            Conflicts = [.. model.Conflicts.Where(conflict => !conflict.IsBetweenPlots())],
        });
    }
}
