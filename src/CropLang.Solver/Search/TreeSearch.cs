using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Search;

/// <summary>One thread's part in a branch and bound, over any relaxation. It can be left and taken up again.</summary>
internal sealed class TreeSearch(Job job, SearchTree tree, IRelaxation relaxation)
{
    // The search dives into the nearer side for as long as that stays within this share of the gap.
    private const double DivingShare = 0.3;

    // A branch that was tried is good enough if it closes this share of the gap on its sides, as a geometric mean.
    private const double GoodGain = 0.05;

    // Trying many branches makes the whole tree smaller. Under a wider gap than this share of the cost the tree is
    // seldom finished, and more nodes raise the bound sooner.
    private const double WideGap = 0.015;
    private const int TriesInWideGap = 2;

    // A side that gains less counts as this much, so that the other side still matters.
    private const double NoGain = 0.02;

    // An inexact relaxation with nothing to branch on goes on so many times: its bound may catch up with its plan.
    private const int MostRetries = 10;

    private readonly Problem problem = job.Problem;
    private readonly StuckNodes stuck = new(job);
    private Node? diving;

    /// <summary>How many branches of a node may be tried on both sides before one is kept. With 0 it dives.</summary>
    public int Lookahead { get; init; }

    /// <summary>If not, a node with nothing to branch on is given up, and the tree may end without a proof.</summary>
    public bool IsComplete { get; init; } = true;

    /// <summary>Hears of the plan at every node that has one, and of the work that the node took.</summary>
    public Action<FractionalPlan, double>? OnPlan { get; init; }

    /// <summary>For costs that depend only on which plots are used.</summary>
    public LandShortcut? Shortcut { get; init; }

    /// <summary>Starts the tree from a relaxation of the whole problem.</summary>
    public void Plant(NodeBound root)
    {
        var node = new Node(Bound.Max(root.Bound, job.Board.Bound)) { Cost = root.Cost, Start = root.Start };
        if (!relaxation.IsExact && root.Plan is { } plan)
            Describe(node, plan, new Restrictions(problem));
        tree.Plant(node);
    }

    /// <summary>Works on the tree, and waits while other threads hold all its nodes, until it is finished.</summary>
    public void Finish()
    {
        bool NeedNotWait() => diving is not null || tree.HasWaitingNode || tree.IsFinished;
        while (job.Budget.WaitUntil(NeedNotWait) && !tree.IsFinished)
            Run(job.Budget);
    }

    /// <summary>Takes no new node after <paramref name="pause"/>, and returns as soon as none waits.</summary>
    public void Run(Budget pause)
    {
        while (!pause.IsSpent && (diving ?? tree.Take()) is { } node)
        {
            diving = null;
            var parts = Expand(node);
            var bound = tree.Replace(node, parts, diving);
            if (Shortcut is null)
                job.Raise(bound);
            else
                job.RaiseAmongBetter(bound);
        }
    }

    private Node[] Expand(Node node)
    {
        if (job.Board.CutsOff(node.Bound))
            node.State = NodeState.Closed;
        if (node.State == NodeState.New)
        {
            Relax(node);
            if (node.State == NodeState.Stuck && !relaxation.IsExact)
                return [node];
        }

        if (node.State == NodeState.Stuck && !IsComplete)
            node.State = NodeState.Closed;

        return node.State switch
        {
            NodeState.Fractional => Lookahead > 0 ? TryBranches(node) : Dive(node, tree.Choose(node.Branches)),
            NodeState.Stuck => stuck.Split(node),
            _ => [node],
        };
    }

    private Node[] Dive(Node node, Branch branch)
    {
        var goesUp = branch.Distance(isUp: true) <= 0.5;
        var near = new Node(node, new Side(branch, goesUp));
        var least = Bound.Min(node.Bound, tree.WaitingBound).Safe;
        var isFarBehind = node.Bound.Safe - least > DivingShare * (job.Board.BestCost - least);
        if (!isFarBehind)
            diving = near;
        return [new Node(node, new Side(branch, !goesUp)), near];
    }

    // Plantings can often give way in time at no cost, so a branch that gains little is taken back.
    private Node[] TryBranches(Node node)
    {
        var untried = node.Branches.ToList();
        Node[] best = [node];
        var bestGain = 0.0;
        var isWide = job.GapAt(node.Cost) > WideGap * Math.Abs(node.Cost);
        var mostTries = isWide ? Math.Min(TriesInWideGap, Lookahead) : Lookahead;
        for (var tries = 0; tries < mostTries && bestGain < GoodGain; tries++)
        {
            if (untried.Count == 0 || job.Budget.IsSpent)
                break;

            // Other periods of the same crops on the same plot would mostly ask the same again.
            var branch = tree.Choose(untried);
            untried.RemoveAll(other => other.Class == branch.Class && other.Moves.AsSpan().ContainsAny(branch.Moves));
            Node[] sides = [new(node, new Side(branch, IsUp: true)), new(node, new Side(branch, IsUp: false))];
            Array.ForEach(sides, Relax);
            var gain = Math.Sqrt(GainOf(sides[0]) * GainOf(sides[1]));

            // A gain that is no number counts as better, so that the node is split all the same.
            if (!(gain <= bestGain))
            {
                best = sides;
                bestGain = gain;
            }
        }

        return best;
    }

    private double GainOf(Node side) => side.State == NodeState.Closed
        ? 1
        : Math.Max(NoGain, (side.Cost - side.Parent!.Cost) / job.GapAt(side.Parent.Cost));

    private void Relax(Node node)
    {
        var restrictions = node.ToRestrictions(problem);
        if (Shortcut?.Settles(node, restrictions) == true)
        {
            node.State = NodeState.Closed;
            node.Bound = Bound.Infeasible;
            return;
        }

        Solve(node, restrictions);
        if (node is { Decision: Side side, Parent: { } parent } && double.IsFinite(node.Cost - parent.Cost))
            tree.Learn(side, node.Cost - parent.Cost);
        for (var retry = 0; retry < MostRetries && node.State == NodeState.Stuck && !relaxation.IsExact; retry++)
            Solve(node, restrictions);
    }

    private void Solve(Node node, Restrictions restrictions)
    {
        var began = Budget.Now;
        var result = relaxation.Solve(restrictions, node.Start, node.Bound);
        node.Bound = Bound.Max(node.Bound, problem.Costs.RoundUp(result.Bound));
        node.Start = result.Start;
        node.Cost = result.Cost;
        if (node.Parent is { } parent)
            node.Cost = Math.Min(node.Cost, parent.Cost + job.GapAt(parent.Cost));
        if (result.Plan is { } plan)
        {
            job.Offer(plan.Rounded(problem));
            OnPlan?.Invoke(plan, Budget.Now - began);
        }

        if (job.Board.CutsOff(node.Bound) || job.Budget.IsSpent)
            node.State = NodeState.Closed;
        else
            Describe(node, result.Plan, restrictions);
    }

    private void Describe(Node node, FractionalPlan? plan, Restrictions restrictions)
    {
        // An LP meets a branch only within its tolerance, and so may ask the same question for ever.
        var asked = node.Decisions().OfType<Side>().Select(side => side.Branch).ToLookup(branch => branch.Key);
        bool IsNew(Branch branch) =>
            !asked[branch.Key].Any(other => other.Split == branch.Split && other.Moves.SequenceEqual(branch.Moves));
        node.Branches = plan is null ? [] : [.. tree.Candidates(plan, restrictions).Where(IsNew)];
        node.State = node.Branches.Count > 0 ? NodeState.Fractional : NodeState.Stuck;
        node.Plan = node.State == NodeState.Stuck ? plan : null;
    }
}
