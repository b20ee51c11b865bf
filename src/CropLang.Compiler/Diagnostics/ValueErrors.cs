namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP03xx: expressions and their values.</summary>
internal static class ValueErrors
{
    public static Diagnostic WrongKind(Location at, string expected, string found, string? hint = null) =>
        new(301, at, $"expected {expected}, found {found}", hint ?? $"give {expected} here");

    public static Diagnostic MissingAttribute(Location at, string owner, string attribute) =>
        new(302, at, $"{owner} has no '{attribute}'", $"give it one, or guard the use with 'if'");

    public static Diagnostic MissingKey(Location at, string key, IEnumerable<string> keys) =>
        new(303, at, $"there is no entry for '{key}'",
            Spelling.Hint(key, keys, "add the entry, or give the table a default"));

    public static Diagnostic OutOfRange(Location at, string what, string value, string range) =>
        new(304, at, $"{what} cannot be {value}", $"it must be {range}");

    public static Diagnostic NotFinite(Location at) =>
        new(305, at, "this has no finite value", "look for a division by zero, or a root of a negative number");

    public static Diagnostic NotLinear(Location at) =>
        new(306, at, "this is not linear in the aggregates and land",
            "add or subtract them, and multiply or divide them by constants only");

    public static Diagnostic MisplacedAggregate(Location at, string name) =>
        new(307, at, $"'{name}' cannot be used here",
            "aggregates and land belong in require, minimize and maximize, and do not nest");

    public static Diagnostic BadComparison(Location at, string problem, string hint) => new(308, at, problem, hint);

    public static Diagnostic NoYear(Location at) =>
        new(309, at, "the calendar does not say how long a period is",
            "give it a step, such as 'step 10 days', or seasons");
}
