using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>The violations and the broken preferences found so far.</summary>
internal sealed class Findings
{
    private readonly List<Violation> violations = [];
    private readonly List<Breach> breaches = [];

    public IReadOnlyList<Violation> Violations => violations;

    public IReadOnlyList<Breach> Breaches => breaches;

    /// <summary>Whether the plan is not valid. A broken preference only costs.</summary>
    public bool Any => violations.Count > 0;

    public void Add(Diagnostic diagnostic, string? plot = null, int? period = null) =>
        violations.Add(new Violation(diagnostic, plot, period));

    public void Add(Breach breach) => breaches.Add(breach);

    public void Broken(Location rule, string? plot, int? period, string problem) =>
        Add(PlanErrors.BreaksRule(rule, problem), plot, period);

    /// <summary>A preference costs its weight <paramref name="times"/> over.</summary>
    public void Broken(Rule rule, string? plot, int? period, string problem, double times = 1)
    {
        if (rule.IsSoft)
            Add(new Breach(PlanErrors.BreaksPreference(rule.Location, problem), plot, period, times * rule.Weight));
        else
            Broken(rule.Location, plot, period, problem);
    }
}
