namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP05xx: what the verifier finds wrong with a plan.</summary>
internal static class PlanErrors
{
    public static Diagnostic DoesNotFit(Location at, string problem, string hint) => new(501, at, problem, hint);

    public static Diagnostic BreaksRule(Location rule, string problem) =>
        new(502, rule, problem, "change the plan, or loosen this rule");

    public static Diagnostic StatesNeeded(Location state, string plot) =>
        new(503, state, $"on {plot}, several values of the states come back after a cycle, with different results",
            "say which in the plot's \"states\"");

    public static Diagnostic BreaksPreference(Location rule, string problem) =>
        new(504, rule, problem, "a higher weight may keep the plan to it", Severity.Warning);
}
