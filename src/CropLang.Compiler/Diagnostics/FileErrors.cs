namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP01xx: files, tables and saved plans.</summary>
internal static class FileErrors
{
    public static Diagnostic Unreadable(Location at, string path, string reason) =>
        new(101, at, $"cannot read '{path}': {reason}", "check the path; one written in a model is relative to that model's file");

    public static Diagnostic NotText(Location at) =>
        new(102, at, "this file is not UTF-8 or UTF-16 text", "save it again as UTF-8 (in a spreadsheet, as \"CSV UTF-8\")");

    public static Diagnostic MalformedTable(Location at, string problem, string hint) => new(103, at, problem, hint);

    public static Diagnostic ImportCycle(Location at, string path) =>
        new(104, at, $"'{path}' imports itself, directly or through other files", "move what the files share into a file of its own");

    public static Diagnostic MalformedPlan(Location at, string problem) =>
        new(105, at, problem,
            "a plan looks like { \"plots\": [ { \"name\": \"p1\", \"plantings\": [ { \"crop\": \"beet\", \"start\": 7 } ] } ] }");

    public static Diagnostic NotSupported(Location at, string feature, string hint) =>
        new(106, at, $"{feature} are not supported yet", hint);
}
