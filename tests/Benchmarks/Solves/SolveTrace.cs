namespace CropLang.Benchmarks.Solves;

internal enum Contestant
{
    CropLang,
    HiGHS,
    CpSat,
}

/// <summary>Where a solver stood at some time. Plan and bound are costs, and infinite until there is one.</summary>
internal readonly record struct Standing(double Seconds, double Plan, double Bound)
{
    public static Standing None { get; } = new(0, double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>As a share of the plan's cost. No number without both.</summary>
    public double Gap => Math.Max(0, Plan - Bound) / Math.Abs(Plan);
}

/// <summary>The course of one solve. Its clock starts once the model is in memory.</summary>
/// <param name="Solver">Who solved.</param>
/// <param name="Sign">The objective is this times the cost.</param>
/// <param name="StartUp">The seconds from the start of the process to that of the clock.</param>
/// <param name="Steps">In the order of time.</param>
/// <param name="PeakBytes">The most memory that the process held.</param>
internal sealed record SolveTrace(
    Contestant Solver, int Sign, double StartUp, IReadOnlyList<Standing> Steps, long PeakBytes)
{
    public string Name => Solver == Contestant.CpSat ? "CP-SAT" : Solver.ToString();

    public static bool IsAsGood(double cost, double other) =>
        double.IsFinite(cost) && cost <= other + (1e-9 * Math.Abs(other));

    public Standing At(double seconds) => Steps.LastOrDefault(step => step.Seconds <= seconds, Standing.None);

    /// <summary>Infinite if it never had a plan that good. Any plan is as good as an infinite cost.</summary>
    public double SecondsToReach(double cost) => Steps
        .Where(step => IsAsGood(step.Plan, cost))
        .Select(step => step.Seconds)
        .FirstOrDefault(double.PositiveInfinity);

    /// <summary>
    /// Berthold's primal integral, in seconds: the sum over time of the share by which the plan lies behind the best,
    /// which is 1 while there is none.
    /// </summary>
    public double PrimalIntegral(double best, double limit)
    {
        double Behind(double cost) => double.IsFinite(cost) && cost * best > 0
            ? Math.Abs(cost - best) / Math.Max(Math.Abs(cost), Math.Abs(best))
            : cost == best ? 0 : 1;
        var steps = Steps.Where(step => step.Seconds < limit).Prepend(Standing.None).ToList();
        var ends = steps.Skip(1).Select(step => step.Seconds).Append(limit);
        return steps.Zip(ends, (step, end) => Behind(step.Plan) * (end - step.Seconds)).Sum();
    }
}
