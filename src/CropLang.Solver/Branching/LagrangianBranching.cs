using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Branching;

/// <summary>
/// One thread's part in a branch and bound for neighbours. The augmented Lagrangian bounds each node, so there is no LP however
/// many conflicts there are. Plantings can often give way in time at no cost, so a branch that gains little is taken back.
/// </summary>
internal sealed class LagrangianBranching(Job job, SharedTree tree)
{
    private const int StepsInRound = 20;
    private const int MostLeafRounds = 10;

    // A node's relaxation ends with a round that closes less than this share of its gap.
    private const double LeastGain = 0.03;

    // A branch is good enough if it closes this share of the gap on its two sides, as a geometric mean.
    private const double GoodGain = 0.05;
    private const int MostTries = 3;

    // A side that gains less counts as this much, so that the other side still matters.
    private const double NoGain = 0.02;

    // The share of a node's time for mending its relaxed solution into a plan.
    private const double MendingShare = 0.1;

    private readonly AugmentedLagrangian relaxation = new(job);
    private readonly WeightedSearch mending = new(job, new Random(job.Seed));

    /// <summary>Takes no new node after <paramref name="pause"/>, and returns as soon as none waits.</summary>
    public void Run(Deadline pause)
    {
        while (!pause.HasPassed && tree.Take() is { } taken)
            job.Board.Raise(tree.Replace(taken.Node, job.Board.CutsOff(taken.Node.Bound) ? [taken with { Branches = [] }] : Split(taken)));
    }

    private BoundedNode[] Split(BoundedNode parent)
    {
        var (best, bestGain, untried) = (new[] { parent }, 0.0, parent.Branches.ToList());
        for (var tries = 0; tries < MostTries && bestGain < GoodGain && !job.Deadline.HasPassed && tree.Choose(untried) is { } branch; tries++)
        {
            // Other periods of the same crops on the same plot would mostly ask the same again.
            untried.RemoveAll(other => other.Class == branch.Class && other.Moves.AsSpan().ContainsAny(branch.Moves));
            BoundedNode[] sides = [Relax(new Node(parent.Node, branch, isUp: true), parent.Start), Relax(new Node(parent.Node, branch, isUp: false), parent.Start)];
            double Gain(BoundedNode side) => job.Board.CutsOff(side.Node.Bound) ? 1 : Math.Max(NoGain, (side.Node.Cost - parent.Node.Cost) / GapAt(parent.Node.Cost));
            if (Math.Sqrt(Gain(sides[0]) * Gain(sides[1])) is var gain && !(gain <= bestGain))
                (best, bestGain) = (sides, gain);
        }

        return best;
    }

    // Without a plan, what the plots have at stake stands in for the gap.
    private double GapAt(double bound) => Math.Min(job.Board.BestCost - bound, job.Problem.Stakes.Sum() + 1e-9);

    private BoundedNode Relax(Node node, Mixture start)
    {
        var began = Deadline.Now;
        relaxation.Restart(start, node.ToRestrictions(job.Problem));
        double before;
        do
        {
            before = relaxation.Bound;
            relaxation.Run(job.Deadline, StepsInRound);
        }
        while (!job.Board.CutsOff(relaxation.Bound) && relaxation.Bound - before > LeastGain * GapAt(relaxation.Bound));

        (node.Bound, node.Cost) = (Math.Max(node.Bound, job.Problem.Costs.RoundUp(relaxation.Bound)), Math.Min(relaxation.Bound, node.Parent!.Cost + GapAt(node.Parent.Cost)));
        tree.Learn(node);
        if (job.Board.CutsOff(node.Bound))
            return new BoundedNode(node, start, []);
        mending.Restart(relaxation.Solution().Rounded(job.Problem));
        mending.Run(job.Deadline.Within(MendingShare * (Deadline.Now - began)));

        // With nothing to branch on, the mixture is a plan, or becomes fractional again as the bound catches up.
        var bounded = tree.Describe(node, relaxation);
        for (var round = 0; bounded.Branches.Count == 0 && round < MostLeafRounds && !job.Board.CutsOff(node.Bound) && !job.Deadline.HasPassed; round++)
        {
            relaxation.OfferRounded();
            relaxation.Run(job.Deadline, StepsInRound);
            node.Bound = Math.Max(node.Bound, job.Problem.Costs.RoundUp(relaxation.Bound));
            bounded = tree.Describe(node, relaxation);
        }

        return bounded;
    }
}
