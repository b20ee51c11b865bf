using CropLang.Compiler.Semantics;

namespace CropLang;

/// <summary>The verifier's verdict on a plan.</summary>
public sealed class Verification
{
    internal Verification(
        IReadOnlyList<Violation> violations, double? objective, IReadOnlyList<Measurement> measurements) =>
        (Violations, Objective, Measurements) = (violations, objective, measurements);

    /// <summary>Whether the plan breaks no rule.</summary>
    public bool IsValid => Violations.Count == 0;

    /// <summary>Everything that is wrong with the plan.</summary>
    public IReadOnlyList<Violation> Violations { get; }

    /// <summary>The objective of a valid plan, 0 if the model has none; null for a plan that is not valid.</summary>
    public double? Objective { get; }

    /// <summary>The preferences that a valid plan breaks. Their costs are part of the objective.</summary>
    public IReadOnlyList<Breach> Breaches { get; internal init; } = [];

    internal IReadOnlyList<Measurement> Measurements { get; }
}

/// <summary>One thing that a plan gets wrong.</summary>
/// <param name="Diagnostic">The message, located at the rule that is broken.</param>
/// <param name="Plot">The plot at fault, if there is one.</param>
/// <param name="Period">The period at fault, if there is one.</param>
public sealed record Violation(Diagnostic Diagnostic, string? Plot, int? Period);

/// <summary>One place at which a plan breaks a <c>prefer</c> rule.</summary>
/// <param name="Diagnostic">What happens there, located at the rule.</param>
/// <param name="Plot">The plot, if there is one.</param>
/// <param name="Period">The period, if there is one.</param>
/// <param name="Cost">By how much it worsens the objective.</param>
public sealed record Breach(Diagnostic Diagnostic, string? Plot, int? Period, double Cost);

/// <summary>The values of a requirement's sides in one slice.</summary>
internal sealed record Measurement(Requirement Rule, Slice Slice, string Label, IReadOnlyList<double> Sides);
