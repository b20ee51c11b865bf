using CropLang.Compiler.Diagnostics;

namespace CropLang.Plans.Verifying;

/// <summary>The violations found so far.</summary>
internal sealed class Findings
{
    private readonly List<Violation> violations = [];

    public IReadOnlyList<Violation> Violations => violations;

    public bool Any => violations.Count > 0;

    public void Add(Diagnostic diagnostic, string? plot = null, int? period = null) => violations.Add(new Violation(diagnostic, plot, period));

    public void Broken(Location rule, string? plot, int? period, string problem) => Add(PlanErrors.BreaksRule(rule, problem), plot, period);
}
