namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP06xx: warnings about a model that compiles, but can hardly say what its author meant.</summary>
internal static class LikelySlips
{
    public static Diagnostic NeverSown(Location at, string crop, string reason, string hint) =>
        new(601, at, $"{crop} can never be sown: {reason}", hint, Severity.Warning);

    public static Diagnostic OutOfReach(Location at, string problem, string hint) =>
        new(602, at, problem, hint, Severity.Warning);

    public static Diagnostic IdleRule(Location at, string reason, string hint) =>
        new(603, at, $"this rule changes nothing: {reason}", hint, Severity.Warning);

    public static Diagnostic IdleState(Location at, string state, string reason, string hint) =>
        new(604, at, $"the state '{state}' {reason}", hint, Severity.Warning);

    public static Diagnostic Unused(Location at, string kind, string name) =>
        new(605, at, $"the {kind} '{name}' is never used", "use it, or remove it", Severity.Warning);

    public static Diagnostic RoundedFarUp(Location at, string exact, int periods) =>
        new(606, at, $"this duration is {exact} periods, and is rounded up to {periods}",
            "take a shorter step in the calendar, or write the duration in whole periods", Severity.Warning);

    public static Diagnostic MisspeltAttribute(Location at, string name, string meant) =>
        new(607, at, $"nothing reads the attribute '{name}', and it looks like '{meant}'",
            $"did you mean '{meant}'?", Severity.Warning);

    public static Diagnostic MisspeltValue(Location at, string owner, string attribute, string value, string meant) =>
        new(608, at, $"only {owner} has the {attribute} '{value}', and it looks like '{meant}'",
            $"did you mean '{meant}'?", Severity.Warning);
}
