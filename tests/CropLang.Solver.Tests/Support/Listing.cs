using CropLang.Solver.Model;

namespace CropLang.Solver.Tests.Support;

/// <summary>Lists every solution of a lowered form. It reaches larger models than asking the verifier about each plan does.</summary>
internal static class Listing
{
    public static IEnumerable<Column> Columns(Problem problem, int plotClass)
    {
        var (plots, graph) = (problem.Classes[plotClass], problem.Classes[plotClass].Graph);
        IEnumerable<int[]> Paths(int node, int sink, int left) => left <= 0
            ? node == sink && (left == 0 || !graph.IsCyclic) ? [[plots.Use]] : []
            : graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]]
                .SelectMany(arc => Paths(arc.Head, sink, left - graph.Moves[arc.Move].Duration).Select(later => (int[])[arc.Move, .. later]));
        return plots.Start.Entries.SelectMany(entry => Paths(entry.Source, entry.Sink, graph.Periods)).Select(moves => new Rotation(moves)).Concat(problem.IdleRotations[plotClass])
            .Distinct().Select(rotation => new Column(plotClass, rotation)).Where(column => double.IsFinite(problem.CostOf(column)));
    }

    public static List<Solution> Solutions(Problem problem)
    {
        var solutions = new List<Solution>();
        Search(problem, () => double.PositiveInfinity, solutions.Add);
        return solutions;
    }

    public static Solution? Best(Problem problem)
    {
        Solution? best = null;
        Search(problem, () => best?.Cost ?? double.PositiveInfinity, solution => best = best?.Cost <= solution.Cost ? best : solution);
        return best;
    }

    /// <summary>Infinite if there is no solution.</summary>
    public static double LeastCost(Problem problem) => Best(problem)?.Cost ?? double.PositiveInfinity;

    /// <summary>The best objective, or null if there is no solution.</summary>
    public static double? Objective(CropModel model) =>
        LeastCost(new Problem(model.Lowered)) is var cost && double.IsFinite(cost) ? (model.Bound.Objective is { Maximize: true } ? -cost : cost) : null;

    // Plot by plot. It passes over what clashes with the plots before, and what cannot cost less than the ceiling.
    private static void Search(Problem problem, Func<double> ceiling, Action<Solution> found)
    {
        var plots = problem.Classes.SelectMany((alike, c) => Enumerable.Repeat(
            Columns(problem, c).Select(column => (Column: column, Cost: problem.CostOf(column), Rows: problem.Conflicts.RowsOf(column))).OrderBy(option => option.Cost).ToList(),
            alike.Count!.Value)).ToList();
        double[] rest = [.. plots.Select((_, i) => plots.Skip(i + 1).Sum(options => options.Count > 0 ? options[0].Cost : 0))];
        var (chosen, isTaken) = (new Column[plots.Count], new bool[problem.Conflicts.RowCount]);
        void Choose(int plot, double cost)
        {
            foreach (var (column, own, rows) in plots[plot].TakeWhile(option => cost + option.Cost + rest[plot] < ceiling()).Where(option => !option.Rows.Exists(row => isTaken[row])))
            {
                chosen[plot] = column;
                rows.ForEach(row => isTaken[row] = true);
                if (plot + 1 < plots.Count)
                    Choose(plot + 1, cost + own);
                else if (Evaluator.Check(problem, new Proposal([.. chosen])) is { } solution)
                    found(solution);
                rows.ForEach(row => isTaken[row] = false);
            }
        }

        Choose(0, problem.Model.FixedCost);
    }
}
