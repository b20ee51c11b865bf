using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Search;

/// <summary>
/// Where only the use of plots costs anything, the best plan limits which plots a better one can use. Once that leaves
/// no choice, a <see cref="PeriodSearch"/> settles the node. Plans that do not beat the best are passed over.
/// </summary>
internal sealed class LandShortcut(Job job)
{
    private readonly Problem problem = job.Problem;
    private readonly PeriodSearch search = new(job);

    /// <summary>
    /// True if the node holds no better plan that has not been offered. Otherwise bars the plots that cost too much.
    /// </summary>
    public bool Settles(Node node, Restrictions restrictions)
    {
        var (least, most) = Counts(node);
        if (least.AsSpan().SequenceEqual(most) && search.Settle(least))
            return true;
        foreach (var c in Enumerable.Range(0, most.Length).Where(c => most[c] == 0))
            restrictions.Bar(c, problem.Classes[c].Use);
        return false;
    }

    // By class. Beside the plots that the branches demand, only those fit that keep the cost under the best plan's.
    private (int[] Least, int[] Most) Counts(Node node)
    {
        var least = new int[problem.Classes.Length];
        var most = new int[problem.Classes.Length];
        foreach (var (c, plots) in problem.Classes.Index())
        {
            least[c] = problem.IdleRotations[c].Length == 0 ? plots.Count ?? 0 : 0;
            most[c] = plots.Count ?? int.MaxValue;
        }

        foreach (var ((c, moves, _, split), isUp) in node.Decisions().OfType<Side>())
        {
            if (moves[0] != problem.Classes[c].Use)
                continue;
            if (isUp)
                least[c] = Math.Max(least[c], split + 1);
            else
                most[c] = Math.Min(most[c], split);
        }

        double Cost(int c) => problem.Classes[c].Costs[problem.Classes[c].Use];
        var spent = default(ExactSum);
        spent.Add(problem.Model.FixedCost);
        foreach (var (c, count) in least.Index())
            spent.Add(count * Cost(c));
        var room = Math.Max(0, problem.Costs.Below(job.Board.BestCost) - Bound.Of(spent).Safe);
        foreach (var c in Enumerable.Range(0, most.Length).Where(c => Cost(c) > 0))
            most[c] = (int)Math.Min(most[c], least[c] + Math.Floor((room / Cost(c)) + Tolerances.Whole));
        return (least, most);
    }
}
