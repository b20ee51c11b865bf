namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP02xx: names and declarations.</summary>
internal static class NameErrors
{
    public const int UnknownParameterNumber = 211;

    // A hint lists this many names at most, so that it stays one short line.
    private const int MostListed = 8;

    public static Diagnostic Unknown(Location at, string name, IEnumerable<string> known) =>
        new(201, at, $"unknown name '{name}'",
            Spelling.Hint(name, known, $"declare it, or write \"{name}\" in quotes if it is text"));

    public static Diagnostic Duplicate(Location at, string what, Location first) =>
        new(202, at, $"{what} is already given at {first}", "remove or rename one of the two");

    public static Diagnostic Ambiguous(Location at, string name, string one, string other, string hint) =>
        new(203, at, $"'{name}' could mean {one} or {other}", hint);

    public static Diagnostic OutOfScope(Location at, string name) =>
        new(204, at, $"'{name}' has no value here",
            "it has one for a planting: in an attribute, a forbid, a state or an aggregate; "
            + "'each' binds crop, plot, period or year");

    public static Diagnostic Circular(Location at, string what) =>
        new(205, at, $"{what} depends on itself", "define it from other values");

    public static Diagnostic Reserved(Location at, string name) =>
        new(206, at, $"'{name}' has a built-in meaning", "choose another name");

    public static Diagnostic UnknownMember(Location at, string kind, string name, IEnumerable<string> known) =>
        new(207, at, $"unknown {kind} '{name}'",
            Spelling.Hint(name, known, known.Any() ? "choose from " + Some(known) : $"the model has no {kind}"));

    public static Diagnostic Missing(Location at, string what, string example) =>
        new(208, at, what, $"add a line such as: {example}");

    public static Diagnostic Malformed(Location at, string problem, string hint) => new(209, at, problem, hint);

    public static Diagnostic Hidden(Location at, string name, string other, string hint) =>
        new(210, at, $"'{name}' means the built-in value here, not {other}", hint, Severity.Warning);

    public static Diagnostic UnknownParameter(Location at, string name, IEnumerable<string> known)
    {
        var otherwise = known.Any() ? "its params are " + Some(known) : $"declare it: param {name} = 1";
        var hint = Spelling.Hint(name, known, otherwise);
        return new(UnknownParameterNumber, at, $"the model has no param '{name}'", hint);
    }

    private static string Some(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Skip(MostListed).Any() ? ", ..." : "");
}
