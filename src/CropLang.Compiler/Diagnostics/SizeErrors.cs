namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP04xx: models that are well formed but cannot be solved as they stand.</summary>
internal static class SizeErrors
{
    public static Diagnostic TooLarge(Location at, string what, long limit, string hint) =>
        new(401, at, FormattableString.Invariant($"this needs more than {limit:N0} {what}"), hint);

    public static Diagnostic FileTooLarge(Location at, string path, int limit) =>
        new(404, at, $"'{path}' holds more than {limit / 1_000_000} MB",
            "keep data in tables, and leave out what the model does not read");

    public static Diagnostic Unbounded(Location at) =>
        new(402, at, "every further plot improves this objective, and nothing limits their number",
            "give the plots a count, or add a limit such as: require land <= 100");

    public static Diagnostic NoSingleProgram(Location at) =>
        new(403, at, "'count any' has no single compact model when a rule holds plot by plot outside the graph",
            "give the plots a count; crop explain shows which rule it is");
}
