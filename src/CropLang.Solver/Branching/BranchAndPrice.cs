using CropLang.Solver.Core;
using CropLang.Solver.Cuts;
using CropLang.Solver.Master;
using CropLang.Solver.Methods;

namespace CropLang.Solver.Branching;

/// <summary>Branch-and-price-and-cut: at each node columns, then cuts, then a branch. It can be left and taken up again.</summary>
internal sealed class BranchAndPrice
{
    private const int RootRounds = 30;
    private const int NodeRounds = 1;

    private readonly Job job;
    private readonly Problem problem;
    private readonly ColumnGeneration generation;
    private readonly IBranchingRule rule;
    private readonly OpenNodes open = new();
    private Node? diving;

    // The least bound of the nodes that are done with.
    private double closedBound = double.PositiveInfinity;

    public BranchAndPrice(Job job, ColumnGeneration generation, IBranchingRule rule)
    {
        (this.job, problem, this.generation, this.rule) = (job, job.Problem, generation, rule);
        open.Push(new Node(job.Board.Bound));
    }

    /// <summary>Hears of the master's last solution at every node that had one.</summary>
    public Action<MasterSolution>? OnSolution { get; init; }

    /// <summary>For costs that depend only on which plots are used: settles the nodes at which that is decided.</summary>
    public PeriodSearch? PeriodSearch { get; init; }

    /// <summary>Null for no cuts.</summary>
    public CutSeparator? Cuts { get; init; }

    public bool IsFinished => diving is null && open.Count == 0;

    public int OpenCount => open.Count;

    public int NodeCount { get; private set; }

    /// <summary>Takes no new node after <paramref name="pause"/>; a node that is begun may go on until the job's deadline.</summary>
    public void Run(Deadline pause)
    {
        while (!pause.HasPassed && (diving ?? open.Pop()) is { } node)
        {
            diving = null;
            NodeCount++;
            Process(node);
            Raise(Math.Min(closedBound, Math.Min(open.Bound, diving?.Bound ?? double.PositiveInfinity)));
        }
    }

    // Nodes leave out plans that are no better than the best, so their bounds say nothing beyond its cost.
    private void Raise(double bound) => job.Board.Raise(Math.Min(bound, job.Board.BestCost));

    private void Process(Node node)
    {
        var restrictions = node.ToRestrictions(problem);
        if (PeriodSearch is not null && !job.Board.CutsOff(node.Bound))
        {
            // The plans that this passes over are no better than the best.
            var counts = PlotCounts.At(node, problem, problem.Costs.Below(job.Board.BestCost));
            if (counts.AreFixed && PeriodSearch.Settle(counts.Least))
                return;
            foreach (var c in Enumerable.Range(0, counts.Most.Length).Where(c => counts.Most[c] == 0))
                restrictions.Bar(c, problem.Classes[c].Use);
        }

        var relaxation = job.Board.CutsOff(node.Bound) ? null : Relax(node, restrictions);
        if (relaxation is { Outcome: RelaxationOutcome.Solved, Solution: { } solution })
        {
            OnSolution?.Invoke(solution);
            job.Board.Offer(solution.Rounded(problem));
            if (!job.Board.CutsOff(node.Bound) && rule.Choose(solution, restrictions) is { } branch)
            {
                Split(node, branch);
                return;
            }
        }

        if (!job.Board.CutsOff(node.Bound) && !job.Deadline.HasPassed)
            SolveCompactly(node);
        closedBound = Math.Min(closedBound, node.Bound);
    }

    private Relaxation Relax(Node node, Restrictions restrictions)
    {
        generation.Restrict(restrictions);
        for (var (round, before) = (0, double.NegativeInfinity); ; round++)
        {
            var relaxation = generation.SolveNode(job.Deadline, node.Bound);
            node.Bound = problem.Costs.RoundUp(relaxation.Bound);
            node.Cost = relaxation.Outcome == RelaxationOutcome.Solved ? relaxation.Solution!.Cost : Math.Min(node.Bound, job.Board.BestCost);
            if (round == 0 && node.Parent is { } parent && double.IsFinite(node.Cost - parent.Cost))
                rule.Learn(node, node.Cost - parent.Cost);
            if (node.Parent is null)
                Raise(node.Bound);

            // At the root, cuts go on while they raise the cost.
            var hasStalled = node.Parent is null ? round >= RootRounds || (round > 3 && node.Cost - before < 1e-5 * Math.Abs(node.Cost)) : round >= NodeRounds;
            if (relaxation.Outcome != RelaxationOutcome.Solved || hasStalled || Cuts?.Separate(relaxation.Solution!.Flows(), node.Parent is null ? 0.01 : 0.1) is not [_, ..] cuts)
                return relaxation;
            before = node.Cost;
            foreach (var cut in cuts)
                generation.Master.AddCut(cut);
        }
    }

    // The search dives into the nearer branch for as long as that stays in the better part of the gap.
    private void Split(Node node, Branch branch)
    {
        var goesUp = branch.Flow - branch.Split >= 0.5;
        open.Push(new Node(node, branch, !goesUp));
        diving = new Node(node, branch, goesUp);
        if (node.Bound - open.Bound > 0.3 * (job.Board.BestCost - open.Bound))
        {
            open.Push(diving);
            diving = null;
        }
    }

    // Whole flows on the moves of equal plots need not split into rotations, and an LP can fail. Neither may lose the node.
    private void SolveCompactly(Node node)
    {
        var restricted = MoveRow.Impose(problem, [.. node.Decisions().Select(decision => decision.Row!)]);
        var board = job.Solve(restricted, job.Deadline, part => CompactMethod.Solve(part, part.Deadline), part => _ = part.Best is { } best && job.Board.Offer(best.Columns));
        if (board.IsUnbounded)
            job.Board.DeclareUnbounded();
        else
            node.Bound = Math.Max(node.Bound, board.Bound);
    }
}
