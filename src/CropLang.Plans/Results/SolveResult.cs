using CropLang.Plans;

namespace CropLang;

/// <summary>What a solve has established.</summary>
public enum SolveStatus
{
    /// <summary>No plan was found in time, and none was shown impossible.</summary>
    Unknown,

    /// <summary>There is a valid plan; a better one may exist.</summary>
    Feasible,

    /// <summary>There is a valid plan, and a proof that none is better.</summary>
    Optimal,

    /// <summary>There is a proof that no valid plan exists.</summary>
    Infeasible,
}

/// <summary>The outcome of a solve.</summary>
/// <param name="Status">What is established.</param>
/// <param name="Plan">The best plan, which has passed the verifier, or null.</param>
/// <param name="Objective">The plan's objective as the verifier computes it; 0 if the model has none.</param>
/// <param name="Bound">No valid plan is better than this. Null if no bound is known.</param>
/// <param name="Method">The method that was used.</param>
/// <param name="Pricing">
/// The pricing kernel in use at the end: <c>generated</c>, <c>interpreted</c>, or <c>none</c>.
/// </param>
/// <param name="Elapsed">The wall-clock time.</param>
public sealed record SolveResult(
    SolveStatus Status, Plan? Plan, double? Objective, double? Bound, string Method, string Pricing, TimeSpan Elapsed)
{
    /// <summary>|objective − bound| / |objective|. Null without both, or where only the objective is 0.</summary>
    public double? Gap => GapOf(Objective, Bound);

    /// <summary>The preferences that the plan breaks. Their costs are part of the objective.</summary>
    public IReadOnlyList<Breach> Breaches { get; init; } = [];

    /// <summary>Why there is no plan, where the caller has asked and has put the answer here.</summary>
    public Contradiction? Contradiction { get; init; }

    /// <summary>The status and the bound speak only of plans that keep these.</summary>
    internal IReadOnlyList<KeptPart> Kept { get; init; } = [];

    internal static double? GapOf(double? objective, double? bound)
    {
        if (objective is not { } value || bound is not { } limit)
            return null;
        if (value == limit)
            return 0;
        return value == 0 ? null : Math.Abs((value - limit) / value);
    }
}
