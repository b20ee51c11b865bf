namespace CropLang.Benchmarks;

/// <summary>What a solve, or the table of expected values, says of a model.</summary>
/// <param name="Status">As in a plan's JSON, or <see cref="Failed"/>.</param>
/// <param name="Sign">-1 for a maximum, which makes the objective a cost.</param>
/// <param name="Objective">That of the best plan, or null.</param>
/// <param name="Bound">No plan is better than this. Null if none is known.</param>
/// <param name="Seconds">The time that it took.</param>
internal sealed record Answer(string Status, int Sign, double? Objective, double? Bound, double Seconds = 0)
{
    public const string Failed = "failed";

    // The tables are rounded to two decimals or more.
    private const double Rounding = 0.005;

    // Solvers hold their rows to about this share.
    private const double RelativeTolerance = 1e-6;

    public bool IsProven => Status is "optimal" or "infeasible";

    private double Cost => Sign * Objective ?? double.PositiveInfinity;

    // A proof closes the gap, whatever bound it is given with.
    private double LeastCost => IsProven ? Cost : Sign * Bound ?? double.NegativeInfinity;

    public bool HasBetterPlanThan(Answer other) => IsBelow(Cost, other.Cost, 0);

    public bool HasBetterBoundThan(Answer other) => IsBelow(other.LeastCost, LeastCost, 0);

    /// <summary>Whether one has a plan that the other says cannot exist.</summary>
    public bool Contradicts(Answer other) =>
        IsBelow(Cost, other.LeastCost, Rounding) || IsBelow(other.Cost, LeastCost, Rounding);

    public override string ToString() => $"{Status,-10} {Text(Objective),13} {Text(Bound),13} {Seconds,6:0.0} s";

    private static bool IsBelow(double low, double high, double slack) => double.IsFinite(high - low)
        ? high - low > slack + (RelativeTolerance * Math.Max(1, Math.Abs(low)))
        : low < high;

    private static string Text(double? value) => value is null ? "none" : $"{value:0.###}";
}
