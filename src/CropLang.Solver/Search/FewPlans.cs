using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Search;

/// <summary>
/// Lists all the plans of a node that has few. Only the evaluator judges them, so this settles what no LP can tell
/// apart, whatever the model's numbers are.
/// </summary>
internal sealed class FewPlans(Job job)
{
    // Listing so many takes about as long as a few nodes of the tree.
    private const int MostPlans = 20_000;

    // A walk through a cyclic graph has dead ends, so its steps have a limit of their own.
    private const int MostSteps = 10 * MostPlans;

    // Each plot is a level of recursion.
    private const int MostPlots = 100;

    private readonly Problem problem = job.Problem;

    /// <summary>True if every plan of the node has been offered.</summary>
    public bool OfferAll(Node node)
    {
        var restrictions = node.ToRestrictions(problem);
        var choicesByPlot = new List<Column[]>();
        var plans = 1.0;
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var count = plots.Count ?? Math.Min(node.Range(c, plots.Use).Most, MostByRows(c));
            if (count > MostPlots - choicesByPlot.Count || ChoicesOf(c, restrictions) is not { } choices)
                return false;

            // Equal plots take the choices in order: a combination with repetition.
            for (var plot = 1; plot <= count; plot++)
            {
                choicesByPlot.Add(choices);
                plans *= (choices.Length + plot - 1.0) / plot;
            }

            if (job.IsLarge((long)plans, MostPlans))
                return false;
        }

        Offer(choicesByPlot, [], firstChoice: 0);
        return !job.Budget.IsSpent;
    }

    // How many plots of an unlimited class fit under a limit such as "land <= 3".
    private int MostByRows(int plotClass)
    {
        bool IsLimit(int row) => !problem.IsSoft(row) && problem.Classes.All(plots =>
            plots.Terms.Entries.All(entry => entry.Row != row || entry.Value >= 0));
        var uses = problem.Classes[plotClass].Terms.Column(problem.Classes[plotClass].Use);
        var limits = uses.Where(use => use.Value > 0 && IsLimit(use.Row))
            .Select(use => (problem.Upper[use.Row] + problem.Rows[use.Row].Tolerance) / use.Value);
        return (int)Math.Clamp(limits.Append(int.MaxValue).Min() + Tolerances.Whole, 0, int.MaxValue);
    }

    // Null if there are too many. A plot of an unlimited class may also not exist.
    private Column[]? ChoicesOf(int plotClass, Restrictions restrictions)
    {
        var plots = problem.Classes[plotClass];
        var graph = plots.Graph;
        List<Rotation> rotations = [.. plots.Count is null ? [Rotation.None] : problem.IdleRotations[plotClass]];
        var path = new Stack<int>([plots.Use]);
        var steps = 0;
        void Walk(int node, int sink, int periodsLeft)
        {
            steps++;
            if (node == sink && (periodsLeft == 0 || (periodsLeft < 0 && !graph.IsCyclic)))
                rotations.Add(new Rotation([.. path]));
            for (var a = graph.FirstArc[node]; a < graph.FirstArc[node + 1] && periodsLeft > 0; a++)
            {
                var (_, head, move) = graph.Arcs[a];
                if (steps > MostSteps || !double.IsFinite(plots.Costs[move]) || restrictions.Bars(plotClass, move))
                    continue;
                path.Push(move);
                Walk(head, sink, periodsLeft - graph.Moves[move].Duration);
                path.Pop();
            }
        }

        foreach (var entry in plots.Start.Entries)
            Walk(entry.Source, entry.Sink, graph.Periods);
        WorkClock.Spend((Effort.Step * steps) + (Effort.Item * rotations.Count));
        var columns = rotations.Distinct().Select(rotation => new Column(plotClass, rotation));
        return steps > MostSteps ? null : [.. columns.Where(restrictions.Allows)];
    }

    private void Offer(List<Column[]> choicesByPlot, List<Column> chosen, int firstChoice)
    {
        if (chosen.Count == choicesByPlot.Count)
        {
            job.Offer([.. chosen.Where(Exists)]);
            return;
        }

        var choices = choicesByPlot[chosen.Count];
        var isNextAlike = chosen.Count + 1 < choicesByPlot.Count && choicesByPlot[chosen.Count + 1] == choices;
        for (var choice = firstChoice; choice < choices.Length && !job.Budget.IsSpent; choice++)
        {
            chosen.Add(choices[choice]);
            Offer(choicesByPlot, chosen, isNextAlike ? choice : 0);
            chosen.RemoveAt(chosen.Count - 1);
        }
    }

    private bool Exists(Column column) =>
        column.Rotation.Moves.Length > 0 || problem.Classes[column.Class].Count is not null;
}
