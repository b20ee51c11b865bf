namespace CropLang.Benchmarks.Solves;

internal enum Contestant
{
    CropLang,
    HiGHS,
    CpSat,
}

/// <summary>Where a solver stood at some time. Plan and bound are costs, and infinite until there is one.</summary>
internal readonly record struct Standing(double Seconds, double Plan, double Bound);

/// <summary>The course of one solve.</summary>
/// <param name="Solver">Who solved.</param>
/// <param name="Sign">The objective is this times the cost.</param>
/// <param name="Steps">In the order of time.</param>
/// <param name="PeakBytes">The most memory that the process held.</param>
internal sealed record SolveTrace(Contestant Solver, int Sign, IReadOnlyList<Standing> Steps, long PeakBytes)
{
    public string Name => Solver == Contestant.CpSat ? "CP-SAT" : Solver.ToString();

    public static bool IsAsGood(double cost, double other) => double.IsFinite(cost) && cost <= other + (1e-9 * Math.Abs(other));

    public Standing At(double seconds) => Steps.LastOrDefault(step => step.Seconds <= seconds, new Standing(0, double.PositiveInfinity, double.NegativeInfinity));

    /// <summary>Infinite if it never had a plan that good.</summary>
    public double SecondsToReach(double cost) => Steps.Where(step => IsAsGood(step.Plan, cost)).Select(step => step.Seconds).FirstOrDefault(double.PositiveInfinity);
}
