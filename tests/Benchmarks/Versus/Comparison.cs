namespace CropLang.Benchmarks.Versus;

/// <summary>The answers of two binaries to one model, beside what is known of it.</summary>
internal sealed record Comparison(Answer Known, Answer Old, Answer New)
{
    // Timed searches on a shared machine differ by this much from run to run.
    private const double NoiseFactor = 1.5;
    private const double NoiseSeconds = 1;

    public IReadOnlyList<string> Faults => Holding(
        ("FAILED", New.Status == Answer.Failed),
        ("NEW CONTRADICTS EXPECTED", New.Contradicts(Known)),
        ("OLD CONTRADICTS EXPECTED", Old.Contradicts(Known)),
        ("NEW CONTRADICTS OLD", New.Contradicts(Old)),
        ("LOST PROOF", Old.IsProven && !New.IsProven),
        ("WORSE PLAN", Old.HasBetterPlanThan(New)),
        ("WORSE BOUND", Old.HasBetterBoundThan(New)),
        ("SLOWER", IsSlower(New, Old)));

    public IReadOnlyList<string> Gains => Holding(
        ("new proof", New.IsProven && !Old.IsProven),
        ("better plan", New.HasBetterPlanThan(Old)),
        ("better bound", New.HasBetterBoundThan(Old)),
        ("faster", IsSlower(Old, New)));

    private static bool IsSlower(Answer one, Answer other) =>
        other.Status != Answer.Failed && one.Seconds > (NoiseFactor * other.Seconds) + NoiseSeconds;

    private static string[] Holding(params (string Name, bool Holds)[] findings) =>
        [.. findings.Where(finding => finding.Holds).Select(finding => finding.Name)];
}
