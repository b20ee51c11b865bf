namespace CropLang.Solver.Core;

/// <summary>What the workers of one solve share: the best solution, the best bound and the latest multipliers.</summary>
/// <param name="problem">What is being solved.</param>
/// <param name="gap">The relative gap at which to stop.</param>
/// <param name="stop">Is cancelled when there is nothing left to do.</param>
/// <param name="onChange">Hears of every better solution or bound, one at a time.</param>
internal sealed class Scoreboard(Problem problem, double gap, CancellationTokenSource stop, Action<Scoreboard>? onChange = null)
{
    /// <summary>The relative gap that counts as a proof.</summary>
    public const double ProofGap = 1e-6;

    private readonly Lock gate = new();
    private readonly double noise = 1e-12 * problem.Stakes.Max();
    private volatile Solution? best;
    private volatile Multipliers? multipliers;
    private double bound = double.NegativeInfinity;

    public Solution? Best => best;

    public double BestCost => best?.Cost ?? double.PositiveInfinity;

    /// <summary>No solution costs less. Infinite if there is none.</summary>
    public double Bound => Math.Min(Volatile.Read(ref bound), BestCost);

    /// <summary>Whether the cost falls without end.</summary>
    public bool IsUnbounded { get; private set; }

    public bool IsInfeasible => double.IsPositiveInfinity(Bound);

    public bool IsOptimal => IsWithin(ProofGap);

    /// <summary>Those of the best relaxation so far, as a guide for the heuristics.</summary>
    public Multipliers? Multipliers
    {
        get => multipliers;
        set => multipliers = value;
    }

    /// <summary>Columns near a plan that the user gave, which need not be a solution.</summary>
    public IReadOnlyList<Column> Hint { get; set; } = [];

    /// <summary>Keeps the columns if they are a solution, and the best so far. True if they are a solution.</summary>
    public bool Offer(IReadOnlyList<Column> columns)
    {
        if (problem.Check(columns) is not { } solution)
            return false;
        lock (gate)
        {
            if (best is null || solution.Cost < BestCost - (1e-12 * Math.Abs(BestCost)))
            {
                best = solution;
                Changed();
            }
        }

        return true;
    }

    /// <summary>Takes a valid bound; an infinite one says that there is no solution.</summary>
    public void Raise(double valid)
    {
        var rounded = problem.Costs.RoundUp(valid);
        lock (gate)
        {
            if (rounded > bound)
            {
                Volatile.Write(ref bound, rounded);
                Changed();
            }
        }
    }

    /// <summary>Whether a part of the problem with this bound holds nothing better than the best solution, within the gap of a proof.</summary>
    public bool CutsOff(double partBound) =>
        double.IsPositiveInfinity(partBound) || (best is { Cost: var cost } && cost - problem.Costs.RoundUp(partBound) <= Slack(cost, ProofGap / 2));

    public void DeclareUnbounded()
    {
        IsUnbounded = true;
        stop.Cancel();
    }

    private bool IsWithin(double relative) => best is { Cost: var cost } && cost - Bound <= Slack(cost, relative);

    private double Slack(double cost, double relative) => (relative * Math.Abs(cost)) + noise;

    private void Changed()
    {
        // A bound that cuts off a solution is a fault of ours, and must never pass for a proof.
        if (bound > BestCost + (1e-5 * (Math.Abs(BestCost) + problem.Stakes.Max())) + 1e-9)
            throw new InvalidOperationException($"The bound {bound} cuts off a plan of cost {BestCost}.");
        onChange?.Invoke(this);
        if (IsInfeasible || IsWithin(Math.Max(gap, ProofGap)))
            stop.Cancel();
    }
}
