using System.Runtime.CompilerServices;
using CropLang.Solver.Core;
using CropLang.Solver.Master;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Relaxations;

/// <summary>Where the algorithm stood, for going on from there under more restrictions.</summary>
internal sealed record VolumeStart(Multipliers Center, double[] Activities, double[] Loads);

/// <summary>
/// Raises the Lagrangian bound by Barahona and Anbil's volume algorithm: subgradient steps from the best multipliers,
/// along the violation of an average of the relaxed solutions. It needs no LP, so tens of thousands of rows are no burden.
/// </summary>
internal sealed class VolumeAlgorithm
{
    private const double SmallestStep = 1e-5;
    private const int MostRecent = 300;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Lagrangian lagrangian;

    // The cost of the dearest plan. A bound above it leaves none.
    private readonly double ceiling;

    // Plots differ in what they have at stake, and so do the prices that their rows need.
    private readonly Multipliers scales;
    private readonly Usage average;
    private readonly Usage latest;
    private readonly Pricer pricer;

    // The relaxed solutions that still weigh in the average, each with the share that it got.
    private readonly Queue<(Priced[] Rotations, double Share)> recent = new();
    private Restrictions? restrictions;
    private Multipliers center;
    private Multipliers trial;
    private double centerBound;
    private double step = 0.1;
    private double blend = 0.1;
    private int failures;
    private int iterations;
    private double boundAtLastReview;

    public VolumeAlgorithm(Job job)
    {
        (this.job, problem) = (job, job.Problem);
        pricer = job.NewPricer();
        lagrangian = new Lagrangian(problem, pricer);
        (center, trial, average, latest) = (Multipliers.Zero(problem), Multipliers.Zero(problem), new Usage(problem), new Usage(problem));
        boundAtLastReview = centerBound = Evaluate(center, average);

        var dearest = pricer.PriceAll((c, prices) =>
        {
            for (var move = 0; move < prices.Length; move++)
                prices[move] = problem.Classes[c].Costs[move] is var cost && double.IsFinite(cost) ? -cost : cost;
        });
        ceiling = problem.HasSoftRows ? double.PositiveInfinity : problem.Model.FixedCost - dearest.Select((rotation, c) => problem.Classes[c].Count!.Value * rotation.Value).Sum();

        var typical = problem.Stakes.Average() is > 0 and var mean ? mean : 1;
        double Stake(int conflict) => problem.Model.Conflicts[conflict].Occupants.Select(occupant => problem.Stakes[occupant.Class]).OrderDescending().Take(2).Min();
        scales = new Multipliers(
            [.. problem.RowScales.Select(scale => 1 / (scale * scale))],
            [.. Enumerable.Range(0, problem.Model.Conflicts.Count).SelectMany(k => Enumerable.Repeat(Math.Max(0.01, Stake(k) / typical), problem.Model.Periods))]);
    }

    /// <summary>Whether further steps are too small to matter.</summary>
    public bool HasConverged => step < SmallestStep;

    /// <summary>Valid under the restrictions; infinite if they leave no plan.</summary>
    public double Bound => centerBound > ceiling + (1e-6 * (1 + Math.Abs(ceiling))) ? double.PositiveInfinity : centerBound;

    public Multipliers Multipliers => center.Copy();

    /// <summary>The latest relaxed solution.</summary>
    public IEnumerable<Column> Latest => ColumnsOf(recent.Last().Rotations);

    /// <summary>Without restrictions it posts its bound and multipliers.</summary>
    public void Run(Deadline deadline, int steps = int.MaxValue)
    {
        while (!HasConverged && !deadline.HasPassed && steps-- > 0 && (restrictions is null || !job.Board.CutsOff(Bound)))
            Iterate();
        if (restrictions is null)
            job.Board.Multipliers = Multipliers;
    }

    public VolumeStart Save() => new(Multipliers, [.. average.Activities], [.. average.Loads]);

    /// <summary>Moves to a part of the problem. Its rows are left out, which is a relaxation.</summary>
    public void Restart(VolumeStart start, Restrictions next)
    {
        (restrictions, pricer.MustUse, center) = (next, next.MustUse, start.Center.Copy());
        (step, blend, failures, iterations) = (Heuristics.Tuning.Get("STEP", 0.1), Heuristics.Tuning.Get("BLEND", 0.1), 0, 0);
        recent.Clear();
        boundAtLastReview = centerBound = Evaluate(center, latest);
        start.Activities.CopyTo(average.Activities, 0);
        start.Loads.CopyTo(average.Loads, 0);
        Blend();
    }

    /// <summary>How often each class makes each move in the average solution.</summary>
    public Dictionary<(int Class, int Move), double> Flows()
    {
        var (weights, left) = (new Dictionary<Column, double>(), 1.0);
        foreach (var (rotations, share) in recent.Reverse())
        {
            foreach (var column in ColumnsOf(rotations))
                weights[column] = weights.GetValueOrDefault(column) + (left * share);
            left *= 1 - share;
        }

        return weights.SelectMany(pair => pair.Key.Rotation.Moves.Select(move => (Key: (pair.Key.Class, move), Flow: pair.Value / (1 - left))))
            .AggregateBy(pair => pair.Key, 0.0, (sum, pair) => sum + pair.Flow).ToDictionary();
    }

    private IEnumerable<Column> ColumnsOf(Priced[] rotations) =>
        rotations.SelectMany((priced, c) => Enumerable.Repeat(new Column(c, priced.Rotation ?? Rotation.None), problem.Classes[c].Count!.Value));

    private void Iterate()
    {
        var reach = 0.05 * Math.Max(Math.Abs(centerBound - problem.Model.FixedCost), Math.Max(problem.Stakes.Max(), 1e-9));
        var norm = Direction(trial);
        if (norm < 1e-18 || !double.IsFinite(centerBound))
        {
            step = 0;
            return;
        }

        Advance(trial, step * (restrictions is null ? reach : Math.Min(reach, Math.Max(Heuristics.Tuning.Get("MINR", 0.05) * reach, job.Board.BestCost - centerBound))) / norm);
        var bound = Evaluate(trial, latest);
        var agreement = Blend();
        if (bound > centerBound)
        {
            (center, trial, centerBound, failures) = (trial, center, bound, 0);
            step = Math.Min(2, step * (agreement >= 0 ? 1.5 : 1.05));
        }
        else if (++failures % (int)Heuristics.Tuning.Get("RED", 10) == 0)
        {
            step *= 0.66;
        }

        if (restrictions is null)
            job.Board.Raise(Bound);
        if (++iterations % 100 == 0)
        {
            if (centerBound - boundAtLastReview < 0.01 * reach)
                blend = Math.Max(0.01, blend * 0.7);
            boundAtLastReview = centerBound;
            if (restrictions is null)
                job.Board.Multipliers = Multipliers;
        }
    }

    private double Evaluate(Multipliers multipliers, Usage usage)
    {
        var (bound, rotations) = lagrangian.Evaluate(multipliers, adjust: restrictions is null ? null : restrictions.BarPrices);
        Array.Clear(usage.Activities);
        Array.Clear(usage.Loads);
        for (var c = 0; c < rotations.Length; c++)
            problem.Add(new Column(c, rotations[c].Rotation ?? Rotation.None), problem.Classes[c].Count!.Value, usage.Activities, usage.Loads);
        if (problem.Lower.Length == 0 && !usage.Loads.AsSpan().ContainsAnyExceptInRange(0, 1))
            job.Board.Offer([.. ColumnsOf(rotations)]);

        recent.Enqueue((rotations, blend));
        if (recent.Count > MostRecent)
            recent.Dequeue();
        return bound;
    }

    // How far an activity is from the side that its multiplier prices, or from the nearer one.
    private double Slope(int row, double activity) => center.Rows[row] switch
    {
        // A preference is priced no higher than it costs to miss it.
        var price when price >= problem.Slopes[row] => Math.Min(0, problem.Lower[row] - activity),
        var price when -price >= problem.Slopes[row] => Math.Max(0, problem.Upper[row] - activity),
        > 0 => problem.Lower[row] - activity,
        < 0 => problem.Upper[row] - activity,
        _ => Math.Clamp(activity, problem.Lower[row], problem.Upper[row]) - activity,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direction(Multipliers direction)
    {
        var norm = 0.0;
        for (var row = 0; row < center.Rows.Length; row++)
        {
            var slope = Slope(row, average.Activities[row]);
            norm += slope * (direction.Rows[row] = scales.Rows[row] * slope);
        }

        var (prices, loads, scale, target) = (center.Conflicts, average.Loads, scales.Conflicts, direction.Conflicts);
        for (var row = 0; row < prices.Length; row++)
        {
            var slope = double.MaxNative(loads[row] - 1, prices[row] * -1e30);
            norm += slope * (target[row] = scale[row] * slope);
        }

        return norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Multipliers direction, double length)
    {
        for (var row = 0; row < center.Rows.Length; row++)
        {
            var (from, to) = (center.Rows[row], center.Rows[row] + (length * direction.Rows[row]));
            direction.Rows[row] = from * to < 0 && problem.Lower[row] != problem.Upper[row] ? 0 : Math.Clamp(to, -problem.Slopes[row], problem.Slopes[row]);
        }

        var (prices, target) = (center.Conflicts, direction.Conflicts);
        for (var row = 0; row < prices.Length; row++)
            target[row] = double.MaxNative(0, prices[row] + (length * target[row]));
    }

    // Mixes the latest solution into the average, and tells whether the two pull the same way.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Blend()
    {
        var agreement = 0.0;
        for (var row = 0; row < center.Rows.Length; row++)
        {
            agreement += scales.Rows[row] * Slope(row, average.Activities[row]) * Slope(row, latest.Activities[row]);
            average.Activities[row] += blend * (latest.Activities[row] - average.Activities[row]);
        }

        var (prices, mean, loads, scale, weight) = (center.Conflicts, average.Loads, latest.Loads, scales.Conflicts, blend);
        for (var row = 0; row < prices.Length; row++)
        {
            agreement += scale[row] * double.MaxNative(mean[row] - 1, prices[row] * -1e30) * (loads[row] - 1);

            // Kept away from the slow subnormal numbers.
            mean[row] = double.MaxNative(1e-30, mean[row] + (weight * (loads[row] - mean[row])));
        }

        return agreement;
    }

    private sealed class Usage(Problem problem)
    {
        public double[] Activities { get; } = new double[problem.Lower.Length];

        public double[] Loads { get; } = new double[problem.Conflicts.RowCount];
    }
}
