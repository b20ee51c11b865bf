using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// Column generation without an LP, by the method of multipliers. A step prices all the classes, which gives a bound
/// and new rotations for their <see cref="Mixtures"/>, and then shifts the weights there.
/// After a branch only the plots near it have anything to shift.
/// </summary>
internal sealed class AugmentedLagrangian : IRelaxation
{
    // Progress is judged by rounds, since single steps often gain nothing. The root's are longer, as all build on it.
    private const int StepsInRootRound = 40;
    private const int StepsInRound = 20;

    // Where the cheapest rotations are dear to find, the steps between make do with a guess, which gives no bound.
    private const int StepsBetweenBounds = 3;

    // Posting copies the multipliers, so not every step does.
    private const int StepsBetweenPosts = 5;

    // After so many rounds a branch is likely to gain more than another round.
    private const int MostRounds = 30;

    // A node ends with a round that closes less than this share of its gap. Its children go on from where it ends.
    private const double LeastGain = 0.3;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Lagrangian lagrangian;
    private readonly Pricer pricer;
    private readonly Mixtures mixtures;
    private Restrictions restrictions;
    private Multipliers trial;
    private Multipliers best;
    private long stepsDone;

    /// <summary>It goes on from a mixture and its prices, or else starts from the best multipliers so far.</summary>
    public AugmentedLagrangian(Job job, FractionalPlan? start = null)
    {
        this.job = job;
        problem = job.Problem;
        pricer = job.NewStrictPricer();
        lagrangian = new Lagrangian(problem, pricer);
        mixtures = new Mixtures(problem, problem.Classes.Length);
        trial = Multipliers.Zero(problem);
        best = Multipliers.Zero(problem);
        restrictions = new Restrictions(problem);
        var mixture = start?.Support.Select(share => (mixtures.PatternOf(share.Column), share.Value)) ?? [];
        Restart(new WarmStart(start?.Prices ?? job.Board.Multipliers ?? best, [.. mixture]));
    }

    /// <summary>Valid under the restrictions.</summary>
    public Bound Bound { get; private set; }

    public bool IsExact => false;

    /// <summary>Posts its bound and multipliers, until a round raises the bound by no more than a share.</summary>
    public NodeBound SolveRoot(Budget budget, double leastGain)
    {
        double before;
        do
        {
            before = Bound.Safe;
            for (var step = 1; step <= StepsInRootRound && !budget.IsSpent; step++)
            {
                Run(budget, 1);
                job.Raise(Bound);
                if (step % StepsBetweenPosts == 0)
                    job.Board.Share(best.Copy(), Bound);
            }

            var plan = Result().Plan!;
            job.Board.Root = new RootPlan(problem, plan);
            job.Offer(plan.Rounded(problem));
        }
        while (!budget.IsSpent && Bound.Safe - before > leastGain * Math.Abs(Bound.Safe - problem.Model.FixedCost));
        return Result();
    }

    /// <summary>The rows of the restrictions are left out, which is a relaxation.</summary>
    public NodeBound Solve(Restrictions restrictions, WarmStart? start, Bound known)
    {
        this.restrictions = restrictions;
        Restart(start ?? new WarmStart(best, []));
        for (var round = 0; round < MostRounds && !job.Board.CutsOff(Bound); round++)
        {
            var before = Bound.Safe;
            Run(job.Budget, StepsInRound);
            if (!(Bound.Safe - before > LeastGain * job.GapAt(Bound.Safe)))
                break;
        }

        return job.Board.CutsOff(Bound) ? new NodeBound(Bound, Bound.Safe, null) : Result();
    }

    /// <summary>Stops early once the bound leaves nothing better than the best plan.</summary>
    public void Run(Budget budget, int steps)
    {
        for (var step = 0; step < steps && !budget.IsSpent && !job.Board.CutsOff(Bound); step++)
        {
            mixtures.Step(trial);
            stepsDone++;
            if (stepsDone % StepsBetweenBounds != 0 && pricer.CanGuess)
                Admit(lagrangian.Guess(trial, restrictions));
            else
                Price();
            mixtures.Recentre();

            // Where there is no plan the bound rises for ever, and no plan's cost is there to cut it off.
            if (stepsDone % StepsInRound == 0 && job.Board.Best is null && lagrangian.Refutes(best, restrictions))
                Bound = Bound.Infeasible;
        }
    }

    private NodeBound Result()
    {
        var start = new WarmStart(best.Copy(), [.. mixtures.All]);
        var support = start.Shares.Select(share => (share.Pattern.Column, share.Weight));
        return new NodeBound(Bound, Bound.Safe, new FractionalPlan([.. support], start.Multipliers)) { Start = start };
    }

    private void Restart(WarmStart start)
    {
        Bound = Bound.None;
        trial = start.Multipliers.Copy();
        mixtures.Reset(trial);
        foreach (var (pattern, weight) in start.Shares.Where(share => restrictions.Allows(share.Pattern.Column)))
            mixtures.Add(pattern.Column.Class, pattern, weight);
        Price();

        // What was barred goes to the cheapest rotation.
        foreach (var (c, plots) in problem.Classes.Index())
            mixtures.FillUp(c, plots.Count!.Value);
        mixtures.Recentre();
    }

    private void Price()
    {
        var (bound, rotations, _) = lagrangian.Evaluate(trial, restrictions: restrictions);
        if (bound.Safe > Bound.Safe)
        {
            Bound = bound;
            (best, trial) = (trial, best);
        }

        Admit([.. rotations.Select(cheapest => cheapest.Rotation)]);
    }

    private void Admit(Rotation?[] rotations)
    {
        foreach (var (c, rotation) in rotations.Index())
            mixtures.Admit(block: c, c, rotation);
    }
}
