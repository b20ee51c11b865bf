using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// Column generation without an LP, by the method of multipliers. Each class holds a mixture of rotations. A step
/// prices them all, which gives a bound and new rotations, and then shifts weight from each class's dearest rotation
/// to its cheapest a few times over. After a branch only the plots near it have anything to shift.
/// </summary>
internal sealed class AugmentedLagrangian : IRelaxation
{
    // Shifts of weight in each step. More of them give better prices for each pricing, and make a step longer.
    private const int Passes = 5;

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
    private readonly bool canGuess;
    private readonly PenalisedRows rows;
    private readonly List<(Pattern Pattern, double Weight)>[] shares;
    private Restrictions restrictions;
    private Multipliers trial;
    private Multipliers best;
    private long stepsDone;

    public AugmentedLagrangian(Job job)
    {
        this.job = job;
        problem = job.Problem;
        var pricer = job.NewPricer();
        lagrangian = new Lagrangian(problem, pricer);
        canGuess = pricer.CanGuess;
        rows = new PenalisedRows(problem);
        shares = [.. problem.Classes.Select(_ => new List<(Pattern, double)>())];
        trial = Multipliers.Zero(problem);
        best = Multipliers.Zero(problem);
        restrictions = new Restrictions(problem);
        Restart(new WarmStart(job.Board.Multipliers ?? best, []));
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

            job.Offer(Result().Plan!.Rounded(problem));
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
            for (var pass = 0; pass < Passes; pass++)
                Array.ForEach(shares, Balance);
            rows.CopyPrices(trial);
            stepsDone++;
            if (canGuess && stepsDone % StepsBetweenBounds != 0)
                Admit(lagrangian.Guess(trial, restrictions));
            else
                Price();
            rows.Recentre();

            // Where there is no plan the bound rises for ever, and no plan's cost is there to cut it off.
            if (stepsDone % StepsInRound == 0 && job.Board.Best is null && lagrangian.Refutes(best, restrictions))
                Bound = Bound.Infeasible;
        }
    }

    private NodeBound Result()
    {
        var start = new WarmStart(best.Copy(), [.. shares.SelectMany(own => own).Where(share => share.Weight > 0)]);
        var support = start.Shares.Select(share => (share.Pattern.Column, share.Weight));
        return new NodeBound(Bound, Bound.Safe, new FractionalPlan([.. support], start.Multipliers)) { Start = start };
    }

    private void Restart(WarmStart start)
    {
        Bound = Bound.None;
        trial = start.Multipliers.Copy();
        rows.Reset(trial);
        Array.ForEach(shares, own => own.Clear());
        foreach (var share in start.Shares.Where(share => restrictions.Allows(share.Pattern.Column)))
            shares[share.Pattern.Column.Class].Add(share);
        Price();

        // What was barred goes to the cheapest rotation.
        foreach (var (c, own) in shares.Index().Where(pair => pair.Item.Count > 0))
        {
            var missing = Math.Max(0, problem.Classes[c].Count!.Value - own.Sum(share => share.Weight));
            own[^1] = (own[^1].Pattern, own[^1].Weight + missing);
            own.ForEach(share => rows.Add(share.Pattern, share.Weight));
        }

        rows.Recentre();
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
        foreach (var (c, own) in shares.Index())
        {
            own.RemoveAll(share => share.Weight == 0);
            if (rotations[c] is not { } rotation)
                continue;
            if (!own.Exists(share => rotation.Equals(share.Pattern.Column.Rotation)))
                own.Add((rows.PatternOf(new Column(c, rotation)), 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(List<(Pattern Pattern, double Weight)> mixture)
    {
        var own = CollectionsMarshal.AsSpan(mixture);
        if (own.Length < 2)
            return;
        var cheapest = 0;
        var dearest = 0;
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        for (var i = 0; i < own.Length; i++)
        {
            var cost = rows.ReducedCost(own[i].Pattern);
            if (cost < least)
            {
                cheapest = i;
                least = cost;
            }

            if (cost > most && own[i].Weight > 0)
            {
                dearest = i;
                most = cost;
            }
        }

        if (most <= least)
            return;
        WorkClock.Spend(Effort.Number * (own.Length + 8) * own[dearest].Pattern.Rows.Length);
        var weight = rows.Shift(own[dearest].Pattern, own[cheapest].Pattern, most - least, own[dearest].Weight);
        own[dearest].Weight -= weight;
        own[cheapest].Weight += weight;
    }
}
