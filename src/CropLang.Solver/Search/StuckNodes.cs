using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Search;

/// <summary>
/// Splits a node that is still open though its relaxation shows nothing fractional. Whole flows on equal plots need not
/// part into rotations, an LP can fail, and rounding can keep a bound from its plan. The compact model settles most
/// such nodes. The rest are taken apart until their plans can be listed, which rests on no arithmetic and so ends in a
/// proof whatever the model's numbers are.
/// </summary>
internal sealed class StuckNodes(Job job)
{
    private readonly Problem problem = job.Problem;
    private readonly FewPlans fewPlans = new(job);

    /// <summary>The nodes that take its place: itself if it is closed.</summary>
    public Node[] Split(Node node)
    {
        List<MoveRow> rows = [.. node.Decisions().Select(decision => decision.Row).OfType<MoveRow>()];
        if (!node.IsPastHighs)
        {
            node.IsPastHighs = true;
            var restricted = new Problem(MoveRow.Impose(problem.Model, rows)) { Referee = problem.Referee };
            node.Bound = Bound.Max(node.Bound, SolveCompactly(restricted).Bound);
        }

        if (!job.Board.CutsOff(node.Bound) && !job.Budget.IsSpent)
        {
            if (fewPlans.OfferAll(node))
                node.Bound = Bound.Exact(job.Board.BestCost);
            else if ((OnPreference(node) ?? OnWitness(node)) is { } parts)
                return parts;
        }

        node.State = NodeState.Closed;
        return [node];
    }

    private Scoreboard SolveCompactly(Problem part) =>
        job.Solve(part, job.Budget, inner => CompactSolver.Solve(inner), OfferBest);

    private void OfferBest(Scoreboard board)
    {
        if (board.Best is { } best)
            job.Offer(best);
    }

    // Where the tolerance of a priced preference is what keeps the bound down.
    private Node[]? OnPreference(Node node)
    {
        if (node.Plan is not { } plan)
            return null;
        var decided = node.Decisions().OfType<Verdict>().Select(verdict => verdict.Preference);
        double Loss(int row) => problem.IsSoft(row) ? Math.Abs(plan.Prices.Rows[row]) * problem.Rows[row].Leeway : 0;
        var priced = Enumerable.Range(0, problem.Rows.Length).Except(decided).Where(row => Loss(row) > 0);
        if (priced.OrderByDescending(Loss).ToList() is not [var row, ..])
            return null;
        return [new Node(node, new Verdict(row, MoveRow.Of(problem, row))), new Node(node, new Verdict(row, null))];
    }

    // Branches on a move of one plan of the node, until only that plan is left. Null if the node is done with.
    private Node[]? OnWitness(Node node)
    {
        if (Witness(node) is not { } witness)
            return null;
        job.Offer(witness);
        if (Unpinned(node, witness) is { } branch)
            return [new Node(node, new Side(branch, IsUp: true)), new Node(node, new Side(branch, IsUp: false))];

        // The one plan that is left has been offered: it is no plan, or no better than the best.
        node.Bound = Bound.Exact(job.Board.BestCost);
        return null;
    }

    // Rotations for all plots that follow the node's branches, whether they meet the rows or not.
    private IReadOnlyList<Column>? Witness(Node node)
    {
        List<MoveRow> branches = [.. node.Decisions().OfType<Side>().Select(side => side.Row)];
        var bare = new Problem(MoveRow.Impose(Subproblem.Bare(problem.Model), branches));
        if (node.Plan?.Rounded(problem) is { } rounded && Evaluator.Check(bare, new Proposal(rounded)) is not null)
            return rounded;
        var board = job.Solve(bare, job.Budget, inner => CompactSolver.Solve(inner));
        if (board.IsInfeasible)
            node.Bound = Bound.Infeasible;
        return board.Best?.Columns;
    }

    // Once it is fixed how many plots are used, and each move is made at least as often as here, all periods are full.
    private Branch? Unpinned(Node node, IReadOnlyList<Column> witness)
    {
        var flows = witness.SelectMany(column => column.Rotation.Moves.Select(move => (column.Class, Move: move)))
            .CountBy(key => key)
            .ToDictionary();
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var used = flows.GetValueOrDefault((c, plots.Use));
            if (used != plots.Count && node.Range(c, plots.Use).Most > used)
                return new Branch(c, [plots.Use], used, used);
        }

        return flows.Where(pair => node.Range(pair.Key.Class, pair.Key.Move).Least < pair.Value)
            .Select(pair => new Branch(pair.Key.Class, [pair.Key.Move], pair.Value, pair.Value - 1))
            .FirstOrDefault();
    }
}
