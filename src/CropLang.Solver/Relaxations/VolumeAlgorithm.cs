using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// Raises the Lagrangian bound by Barahona and Anbil's volume algorithm: subgradient steps from the best multipliers,
/// along the violation of an average of the relaxed solutions. It needs no LP, so tens of thousands of rows are no
/// burden.
/// </summary>
internal sealed class VolumeAlgorithm
{
    // A step of 1 aims to raise the bound by this share of itself, or of the largest stake while that is more.
    private const double ReachShare = 0.05;
    private const double LeastStake = 1e-9;

    // Steps beyond the longest overshoot, and those below the smallest no longer matter.
    private const double FirstStep = 0.1;
    private const double LongestStep = 2;
    private const double SmallestStep = 1e-5;

    // A success lengthens the step, and most if the latest solution still pulls the same way. Many failures shorten it.
    private const double FastGrowth = 1.5;
    private const double SlowGrowth = 1.05;
    private const double StepDecay = 0.66;
    private const int FailuresBeforeDecay = 15;

    // The weight of the latest solution in the average. Less gives a steadier direction that turns more slowly, so it
    // falls whenever the bound has gained less than a share of its reach between two reviews.
    private const double FirstBlend = 0.1;
    private const double LeastBlend = 0.01;
    private const double BlendDecay = 0.7;
    private const double LeastGain = 0.01;
    private const int StepsBetweenReviews = 100;

    // Testing for a proof that there is no plan costs a pricing of its own.
    private const int StepsBetweenTests = 20;

    // A direction whose squared length is less than this is none.
    private const double LeastNorm = 1e-18;

    // Keeps the average away from the slow subnormal numbers.
    private const double LeastLoad = 1e-30;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Lagrangian lagrangian;

    // How much faster than others each price moves.
    private readonly Multipliers scales;
    private readonly Usage average;
    private readonly Usage latest;
    private Multipliers centre;
    private Multipliers trial;
    private double centreBound;
    private double step = FirstStep;
    private double blend = FirstBlend;
    private int failures;
    private int iterations;
    private double boundAtLastReview;

    public VolumeAlgorithm(Job job)
    {
        this.job = job;
        problem = job.Problem;
        lagrangian = new Lagrangian(problem, job.NewPricer());
        centre = Multipliers.Zero(problem);
        trial = Multipliers.Zero(problem);
        average = new Usage(problem);
        latest = new Usage(problem);
        centreBound = Evaluate(centre, average);
        boundAtLastReview = centreBound;
        scales = ScalesOf(problem);
    }

    public void Run(Budget budget, int steps = int.MaxValue)
    {
        for (var done = 0; step >= SmallestStep && !budget.IsSpent && done < steps; done++)
            Iterate();
        Post();
    }

    private static Multipliers ScalesOf(Problem problem)
    {
        var typical = Stakes.Typical(problem);
        var ofConflicts = problem.Model.Conflicts
            .Select(conflict => Math.Max(Stakes.LeastShare, Stakes.Of(conflict, problem) / typical))
            .SelectMany(scale => Enumerable.Repeat(scale, problem.Model.Periods));
        return new Multipliers([.. problem.RowScales.Select(scale => 1 / (scale * scale))], [.. ofConflicts]);
    }

    // A conflict without a price cannot fall. The huge factor says so without a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ConflictSlope(double load, double price) => double.MaxNative(load - 1, price * -1e30);

    private void Post() => job.Board.Share(centre.Copy(), Bound.Exact(centreBound));

    private void Iterate()
    {
        var stake = Math.Max(problem.Stakes.Max(), LeastStake);
        var reach = ReachShare * Math.Max(Math.Abs(centreBound - problem.Model.FixedCost), stake);
        var norm = Direction(trial);
        if (norm < LeastNorm || !double.IsFinite(centreBound))
        {
            step = 0;
            return;
        }

        Advance(trial, step * reach / norm);
        var bound = Evaluate(trial, latest);
        var agreement = Blend();
        if (bound > centreBound)
        {
            (centre, trial) = (trial, centre);
            centreBound = bound;
            failures = 0;
            step = Math.Min(LongestStep, step * (agreement >= 0 ? FastGrowth : SlowGrowth));
        }
        else
        {
            failures++;
            if (failures % FailuresBeforeDecay == 0)
                step *= StepDecay;
        }

        // Where there is no plan the bound rises for ever, and no plan's cost is there to cut it off.
        iterations++;
        if (iterations % StepsBetweenTests == 0 && job.Board.Best is null && lagrangian.Refutes(centre))
            job.Raise(Bound.Infeasible);
        if (iterations % StepsBetweenReviews == 0)
        {
            if (centreBound - boundAtLastReview < LeastGain * reach)
                blend = Math.Max(LeastBlend, blend * BlendDecay);
            boundAtLastReview = centreBound;
            Post();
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
        {
            var column = new Column(c, rotations[c].Rotation ?? Rotation.None);
            problem.Add(column, problem.Classes[c].Count!.Value, usage.Activities, usage.Loads);
        }

        return bound.Safe;
    }

    // How far an activity is from the side that its multiplier prices, or from the nearer one.
    private double Slope(int row, double activity)
    {
        // A preference is priced no higher than it costs to miss it.
        var price = centre.Rows[row];
        if (price >= problem.Slopes[row])
            return Math.Min(0, problem.Lower[row] - activity);
        if (-price >= problem.Slopes[row])
            return Math.Max(0, problem.Upper[row] - activity);
        return price switch
        {
            > 0 => problem.Lower[row] - activity,
            < 0 => problem.Upper[row] - activity,
            _ => Math.Clamp(activity, problem.Lower[row], problem.Upper[row]) - activity,
        };
    }

    // Writes the direction, and gives its squared length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direction(Multipliers direction)
    {
        var norm = 0.0;
        for (var row = 0; row < centre.Rows.Length; row++)
        {
            var slope = Slope(row, average.Activities[row]);
            direction.Rows[row] = scales.Rows[row] * slope;
            norm += slope * direction.Rows[row];
        }

        var prices = centre.Conflicts;
        var loads = average.Loads;
        var conflictScales = scales.Conflicts;
        var target = direction.Conflicts;
        for (var row = 0; row < prices.Length; row++)
        {
            var slope = ConflictSlope(loads[row], prices[row]);
            var scaled = conflictScales[row] * slope;
            target[row] = scaled;
            norm += slope * scaled;
        }

        return norm;
    }

    // Overwrites the direction with the point that lies so far along it from the centre.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Multipliers direction, double length)
    {
        for (var row = 0; row < centre.Rows.Length; row++)
        {
            var from = centre.Rows[row];
            var to = from + (length * direction.Rows[row]);
            var changesSide = from * to < 0 && problem.Lower[row] != problem.Upper[row];
            direction.Rows[row] = changesSide ? 0 : Math.Clamp(to, -problem.Slopes[row], problem.Slopes[row]);
        }

        var prices = centre.Conflicts;
        var target = direction.Conflicts;
        for (var row = 0; row < prices.Length; row++)
            target[row] = double.MaxNative(0, prices[row] + (length * target[row]));
    }

    // Mixes the latest solution into the average, and tells whether the two pull the same way.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Blend()
    {
        var agreement = 0.0;
        for (var row = 0; row < centre.Rows.Length; row++)
        {
            agreement += scales.Rows[row] * Slope(row, average.Activities[row]) * Slope(row, latest.Activities[row]);
            average.Activities[row] += blend * (latest.Activities[row] - average.Activities[row]);
        }

        var prices = centre.Conflicts;
        var mean = average.Loads;
        var loads = latest.Loads;
        var conflictScales = scales.Conflicts;
        var weight = blend;
        for (var row = 0; row < prices.Length; row++)
        {
            agreement += conflictScales[row] * ConflictSlope(mean[row], prices[row]) * (loads[row] - 1);
            mean[row] = double.MaxNative(LeastLoad, mean[row] + (weight * (loads[row] - mean[row])));
        }

        return agreement;
    }

    private sealed class Usage(Problem problem)
    {
        public double[] Activities { get; } = new double[problem.Lower.Length];

        public double[] Loads { get; } = new double[problem.Conflicts.RowCount];
    }
}
