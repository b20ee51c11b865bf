namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP07xx: what <c>crop test</c> finds.</summary>
internal static class ExpectationErrors
{
    public static Diagnostic Unmet(Location at, string problem) =>
        new(701, at, $"this is not met: {problem}", "mend the model, or the expectation if the change is meant");

    public static Diagnostic Undecided(Location at, string reason) =>
        new(702, at, $"this is undecided: {reason}",
            "allow a longer --time-limit, or expect no more than can be proven in time");
}
