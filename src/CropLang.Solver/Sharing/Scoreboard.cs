using System.Collections.Concurrent;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Sharing;

/// <summary>
/// What the workers of one solve share: the best solution, the best bound, the best multipliers and a pool of columns.
/// It alone says that a solve is settled, and then takes nothing more.
/// </summary>
/// <param name="problem">What is being solved.</param>
/// <param name="gap">The relative gap at which to stop.</param>
/// <param name="stop">Is cancelled when there is nothing left to do.</param>
/// <param name="onChange">Hears of every better solution or bound, one at a time.</param>
internal sealed class Scoreboard(
    Problem problem, double gap, CancellationTokenSource stop, Action<Scoreboard>? onChange = null)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, double> gains = [];
    private readonly ConcurrentDictionary<Type, object> parts = [];
    private volatile Solution? best;
    private volatile Multipliers? multipliers;
    private double bound = double.NegativeInfinity;
    private double unroundedBound = double.NegativeInfinity;
    private double boundOfMultipliers = double.NegativeInfinity;
    private bool isClosed;

    public Solution? Best => best;

    public double BestCost => best?.Cost ?? double.PositiveInfinity;

    /// <summary>No solution costs less.</summary>
    public Bound Bound => Bound.Exact(Math.Min(Volatile.Read(ref bound), BestCost));

    /// <summary>Who made the latest change.</summary>
    public string Finder { get; private set; } = "";

    /// <summary>Whether the cost falls without end.</summary>
    public bool IsUnbounded { get; private set; }

    public bool IsInfeasible => Bound.IsInfeasible;

    public bool IsOptimal => Closes(Bound, Tolerances.ProofGap);

    /// <summary>Those that gave the best bound so far, as a guide for the heuristics.</summary>
    public Multipliers? Multipliers => multipliers;

    /// <summary>Whether some relaxation of the whole problem has been solved to its end.</summary>
    public bool HasRoot { get; set; }

    /// <summary>The latest that has more or less settled, for the searches that start from one.</summary>
    public RootPlan? Root { get; set; }

    public ColumnPool Pool { get; } = new();

    /// <summary>Something near a plan that the user gave, which need not be a solution.</summary>
    public Proposal Hint { get; set; } = new([]);

    /// <summary>Keeps a proposal if it is a solution, and the best so far. True if it is a solution.</summary>
    public bool Offer(Proposal proposal, string finder)
    {
        if (Evaluator.Check(problem, proposal, BestCost) is not { } solution)
            return false;
        Adopt(solution, finder);
        return true;
    }

    /// <summary>
    /// Keeps a solution if it is the best so far. It may be one of another lowering of the same model.
    /// </summary>
    public void Adopt(Solution solution, string finder)
    {
        lock (gate)
        {
            if (isClosed || (best is not null && solution.Cost >= BestCost - (Tolerances.Noise * Math.Abs(BestCost))))
                return;
            Credit(finder, solution.Cost, unroundedBound);
            best = solution;
            Changed(finder);
        }
    }

    /// <summary>Takes a bound on the whole problem.</summary>
    public void Raise(Bound valid, string finder)
    {
        // The best plan's own cost serves as a bound too. If it is the referee's, it may lie just above a step.
        var rounded = valid.Safe >= BestCost ? valid.Safe : problem.Costs.RoundUp(valid).Safe;
        lock (gate)
        {
            if (isClosed || !(valid.Safe > unroundedBound))
                return;
            Credit(finder, BestCost, valid.Safe);
            unroundedBound = valid.Safe;
            if (rounded <= bound)
                return;
            Volatile.Write(ref bound, rounded);
            Changed(finder);
        }
    }

    /// <summary>Keeps multipliers unless others have given a better bound, or they price cuts too.</summary>
    public void Share(Multipliers prices, Bound given)
    {
        lock (gate)
        {
            if (given.Safe < boundOfMultipliers || prices.Rows.Length != problem.Rows.Length)
                return;
            boundOfMultipliers = given.Safe;
            multipliers = prices;
        }
    }

    /// <summary>Whether a part of the problem with this bound holds nothing that a proof must still look at.</summary>
    public bool CutsOff(Bound part) =>
        part.IsInfeasible || Closes(problem.Costs.RoundUp(part), Tolerances.ProofGap / 2);

    public void DeclareUnbounded()
    {
        lock (gate)
        {
            IsUnbounded |= !isClosed;
            Close();
        }
    }

    /// <summary>Ends the solve. What workers find while they wind down is left out, so that runs repeat.</summary>
    public void Close()
    {
        lock (gate)
            isClosed = true;
        stop.Cancel();
    }

    /// <summary>How much of the gap a worker has closed in all, as a sum of shares.</summary>
    public double GainOf(string finder)
    {
        lock (gate)
            return gains.GetValueOrDefault(finder);
    }

    /// <summary>The one object of a type that some workers hold in common, such as a tree or a set of cuts.</summary>
    public T Common<T>(Func<T> create)
        where T : class =>
        ((Lazy<T>)parts.GetOrAdd(typeof(T), _ => new Lazy<T>(create))).Value;

    // A cost of 0 has no relative gap, so there the smallest cost sets the scale.
    private bool Closes(Bound lower, double relative)
    {
        if (best is not { Cost: var cost, Error: var error })
            return false;
        var ofZero = Math.Abs(cost) <= error ? Tolerances.Tie * problem.Costs.Smallest : 0;
        return cost - lower.Safe <= Math.Max(relative * Math.Abs(cost), ofZero);
    }

    // Without a plan there is no gap, and a bound gains the share of itself by which it rises.
    private void Credit(string finder, double cost, double lower)
    {
        var share = best is null
            ? (lower - unroundedBound) / Math.Abs(unroundedBound)
            : 1 - ((cost - lower) / (BestCost - unroundedBound));
        if (share > 0)
            gains[finder] = gains.GetValueOrDefault(finder) + Math.Min(1, share);
    }

    private void Changed(string finder)
    {
        // A bound that cuts off a solution is a fault of ours, and must never pass for a proof.
        if (best is { Cost: var cost, Error: var error })
        {
            var ofProof = Tolerances.ProofGap * (Math.Abs(cost) + problem.Costs.Smallest);
            if (bound - cost > (Tolerances.Disagreement * error) + ofProof)
                throw new InvalidOperationException($"The bound {bound} cuts off a plan of cost {cost} ({finder}).");
        }

        Finder = finder;
        onChange?.Invoke(this);
        if (IsInfeasible || Closes(Bound, Math.Max(gap, Tolerances.ProofGap)))
            Close();
    }
}
