using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Core;
using CropLang.Solver.Master;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Relaxations;

/// <summary>Where a relaxation stood, for going on from there under more restrictions.</summary>
internal sealed record Mixture(Multipliers Multipliers, (Pattern Pattern, double Weight)[] Shares);

/// <summary>
/// Column generation without an LP, by the method of multipliers. Each class holds a mixture of rotations. A step prices
/// them all, which gives a bound and new rotations, and then shifts weight from each class's dearest rotation to its
/// cheapest a few times over. After a branch only the plots near it have anything to shift.
/// </summary>
internal sealed class AugmentedLagrangian
{
    private const int Passes = 5;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Pricer pricer;
    private readonly Lagrangian lagrangian;
    private readonly PenalisedRows rows;
    private readonly List<(Pattern Pattern, double Weight)>[] shares;
    private readonly double ceiling;
    private Restrictions restrictions;
    private Multipliers trial;
    private Multipliers best;

    public AugmentedLagrangian(Job job)
    {
        (this.job, problem, pricer, rows) = (job, job.Problem, job.NewPricer(), new PenalisedRows(job.Problem));
        (lagrangian, restrictions, trial, best) = (new Lagrangian(problem, pricer), new Restrictions(problem), Multipliers.Zero(problem), Multipliers.Zero(problem));
        shares = [.. problem.Classes.Select(_ => new List<(Pattern, double)>())];
        ceiling = VolumeAlgorithm.Ceiling(problem, pricer);
        Restart(new Mixture(job.Board.Multipliers ?? best, []), restrictions);
    }

    /// <summary>Valid under the restrictions; infinite if they leave no plan.</summary>
    public double Bound { get; private set; }

    /// <summary>Those that gave the bound.</summary>
    public Multipliers Multipliers => best.Copy();

    /// <summary>Moves to a part of the problem. Its rows are left out, which is a relaxation.</summary>
    public void Restart(Mixture start, Restrictions next)
    {
        (restrictions, pricer.MustUse, Bound, trial) = (next, next.MustUse, double.NegativeInfinity, start.Multipliers.Copy());
        rows.Reset(trial);
        Array.ForEach(shares, own => own.Clear());
        foreach (var share in start.Shares.Where(share => next.Allows(share.Pattern.Column)))
            shares[share.Pattern.Column.Class].Add(share);
        Price();

        // What was barred goes to the cheapest rotation.
        foreach (var (c, own) in shares.Index().Where(pair => pair.Item.Count > 0))
        {
            own[^1] = (own[^1].Pattern, own[^1].Weight + Math.Max(0, problem.Classes[c].Count!.Value - own.Sum(share => share.Weight)));
            own.ForEach(share => rows.Add(share.Pattern, share.Weight));
        }

        rows.Recentre();
    }

    /// <summary>Posts its bound and multipliers, until a round raises the bound by no more than a share of itself. False if the time ran out first.</summary>
    public bool SolveRoot(Deadline deadline, double leastGain)
    {
        const int StepsInRound = 40;
        for (var (step, before) = (1, Bound); !deadline.HasPassed; step++)
        {
            Run(deadline, 1);
            job.Board.Raise(Bound);
            if (step % 5 == 0)
                job.Board.Multipliers = Multipliers;
            if (step % StepsInRound > 0)
                continue;
            OfferRounded();
            if (!(Bound - before > leastGain * Math.Abs(Bound - problem.Model.FixedCost)))
                return true;
            before = Bound;
        }

        return false;
    }

    /// <summary>Stops early once the bound leaves nothing better than the best plan.</summary>
    public void Run(Deadline deadline, int steps)
    {
        for (; steps > 0 && !deadline.HasPassed && !job.Board.CutsOff(Bound); steps--)
        {
            for (var pass = 0; pass < Passes; pass++)
                Array.ForEach(shares, Balance);
            rows.CopyPrices(trial);
            Price();
            rows.Recentre();
        }
    }

    public void OfferRounded() => job.Board.Offer(Solution().Rounded(problem));

    public Mixture Save() => new(Multipliers, [.. shares.SelectMany(own => own).Where(share => share.Weight > 0)]);

    /// <summary>The mixture as a solution of the master.</summary>
    public MasterSolution Solution() => new(
        IsFeasible: true, Bound, [.. shares.SelectMany(own => own).Where(share => share.Weight > 0).Select(share => (share.Pattern.Column, share.Weight))],
        new MasterDuals(Multipliers, new Dictionary<MoveRow, double>()), []);

    private void Price()
    {
        var (bound, rotations) = lagrangian.Evaluate(trial, adjust: restrictions.BarPrices);
        if (bound > Bound)
            (Bound, best, trial) = (bound > ceiling ? double.PositiveInfinity : bound, trial, best);
        foreach (var (c, own) in shares.Index())
        {
            own.RemoveAll(share => share.Weight == 0);
            if (rotations[c].Rotation is { } rotation && !own.Exists(share => share.Pattern.Column.Rotation.GetHashCode() == rotation.GetHashCode() && share.Pattern.Column.Rotation.Equals(rotation)))
                own.Add((rows.PatternOf(new Column(c, rotation)), 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(List<(Pattern Pattern, double Weight)> mixture)
    {
        var own = CollectionsMarshal.AsSpan(mixture);
        var (cheapest, least, dearest, most) = (0, double.PositiveInfinity, 0, double.NegativeInfinity);
        for (var i = 0; i < own.Length && own.Length > 1; i++)
        {
            var cost = rows.ReducedCost(own[i].Pattern);
            if (cost < least)
                (cheapest, least) = (i, cost);
            if (cost > most && own[i].Weight > 0)
                (dearest, most) = (i, cost);
        }

        if (most <= least)
            return;
        var weight = rows.Shift(own[dearest].Pattern, own[cheapest].Pattern, most - least, own[dearest].Weight);
        (own[dearest].Weight, own[cheapest].Weight) = (own[dearest].Weight - weight, own[cheapest].Weight + weight);
    }
}
