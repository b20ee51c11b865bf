using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// Raises the Lagrangian bound by Barahona and Anbil's volume algorithm: subgradient steps from the best multipliers,
/// along the violation of an average of the relaxed solutions. It needs no LP, so tens of thousands of rows are no burden.
/// </summary>
internal sealed class VolumeAlgorithm
{
    private const double SmallestStep = 1e-5;
    private const int StepsBetweenTests = 20;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Lagrangian lagrangian;

    // Plots differ in what they have at stake, and so do the prices that their rows need.
    private readonly Multipliers scales;
    private readonly Usage average;
    private readonly Usage latest;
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
        var pricer = job.NewPricer();
        lagrangian = new Lagrangian(problem, pricer);
        (center, trial, average, latest) = (Multipliers.Zero(problem), Multipliers.Zero(problem), new Usage(problem), new Usage(problem));
        boundAtLastReview = centerBound = Evaluate(center, average);


        var typical = problem.Stakes.Average() is > 0 and var mean ? mean : 1;
        double Stake(int conflict) => problem.Model.Conflicts[conflict].Occupants.Select(occupant => problem.Stakes[occupant.Class]).OrderDescending().Take(2).Min();
        scales = new Multipliers(
            [.. problem.RowScales.Select(scale => 1 / (scale * scale))],
            [.. Enumerable.Range(0, problem.Model.Conflicts.Count).SelectMany(k => Enumerable.Repeat(Math.Max(0.01, Stake(k) / typical), problem.Model.Periods))]);
    }

    /// <summary>Whether further steps are too small to matter.</summary>
    public bool HasConverged => step < SmallestStep;

    public void Run(Budget budget, int steps = int.MaxValue)
    {
        while (!HasConverged && !budget.IsSpent && steps-- > 0)
            Iterate();
        job.Board.Share(center.Copy(), Bound.Exact(centerBound));
    }

    private void Iterate()
    {
        var reach = 0.05 * Math.Max(Math.Abs(centerBound - problem.Model.FixedCost), Math.Max(problem.Stakes.Max(), 1e-9));
        var norm = Direction(trial);
        if (norm < 1e-18 || !double.IsFinite(centerBound))
        {
            step = 0;
            return;
        }

        Advance(trial, step * reach / norm);
        var bound = Evaluate(trial, latest);
        var agreement = Blend();
        if (bound > centerBound)
        {
            (center, trial, centerBound, failures) = (trial, center, bound, 0);
            step = Math.Min(2, step * (agreement >= 0 ? 1.5 : 1.05));
        }
        else if (++failures % 15 == 0)
        {
            step *= 0.66;
        }

        // Where there is no plan the bound rises for ever, and no plan's cost is there to cut it off.
        iterations++;
        if (iterations % StepsBetweenTests == 0 && job.Board.Best is null && lagrangian.Refutes(center))
            job.Raise(Bound.Infeasible);
        if (iterations % 100 == 0)
        {
            if (centerBound - boundAtLastReview < 0.01 * reach)
                blend = Math.Max(0.01, blend * 0.7);
            boundAtLastReview = centerBound;
            job.Board.Share(center.Copy(), Bound.Exact(centerBound));
        }
    }

    private double Evaluate(Multipliers multipliers, Usage usage)
    {
        var (bound, rotations, _) = lagrangian.Evaluate(multipliers);
        job.Raise(bound);
        WorkClock.Spend(Effort.Number * 6 * (usage.Activities.Length + usage.Loads.Length));
        Array.Clear(usage.Activities);
        Array.Clear(usage.Loads);
        for (var c = 0; c < rotations.Length; c++)
            problem.Add(new Column(c, rotations[c].Rotation ?? Rotation.None), problem.Classes[c].Count!.Value, usage.Activities, usage.Loads);
        return bound.Safe;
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
