using System.Text.Json.Nodes;

namespace CropLang.Cli.Checking;

/// <summary>Diagnostics as a SARIF 2.1.0 log.</summary>
internal static class Sarif
{
    private const string Schema =
        "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    public static JsonObject Log(IReadOnlyList<Diagnostic> diagnostics)
    {
        var codes = diagnostics.Select(diagnostic => diagnostic.Code).Distinct().Order(StringComparer.Ordinal).ToList();
        var driver = new JsonObject
        {
            ["name"] = "crop",
            ["semanticVersion"] = typeof(Sarif).Assembly.GetName().Version!.ToString(3),
            ["rules"] = new JsonArray([.. codes.Select(code => new JsonObject { ["id"] = code })]),
        };
        var results = diagnostics.Select(diagnostic => Result(diagnostic, codes.IndexOf(diagnostic.Code)));
        var run = new JsonObject
        {
            ["tool"] = new JsonObject { ["driver"] = driver },
            ["columnKind"] = "utf16CodeUnits",
            ["results"] = new JsonArray([.. results]),
        };
        return new JsonObject { ["$schema"] = Schema, ["version"] = "2.1.0", ["runs"] = new JsonArray(run) };
    }

    private static JsonObject Result(Diagnostic diagnostic, int rule)
    {
        var place = new JsonObject
        {
            ["artifactLocation"] = Artifact(ModelFiles.FromHere(diagnostic.Path)),
            ["region"] = new JsonObject
            {
                ["startLine"] = diagnostic.Line,
                ["startColumn"] = diagnostic.Column,
                ["endLine"] = diagnostic.EndLine,
                ["endColumn"] = diagnostic.EndColumn,
            },
        };

        // In SARIF's messages, a single brace marks a placeholder.
        var text = $"{diagnostic.Message}\nhint: {diagnostic.Hint}"
            .Replace("{", "{{", StringComparison.Ordinal)
            .Replace("}", "}}", StringComparison.Ordinal);
        return new JsonObject
        {
            ["ruleId"] = diagnostic.Code,
            ["ruleIndex"] = rule,
            ["level"] = diagnostic.Level,
            ["message"] = new JsonObject { ["text"] = text },
            ["locations"] = new JsonArray(new JsonObject { ["physicalLocation"] = place }),
        };
    }

    private static JsonObject Artifact(string path)
    {
        var escaped = string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
        if (!Path.IsPathRooted(path))
            return new JsonObject { ["uri"] = escaped, ["uriBaseId"] = "%SRCROOT%" };

        // A Windows drive keeps its colon.
        var uri = path.StartsWith('/') ? "file://" + escaped : $"file:///{path[0]}:{escaped["C%3A".Length..]}";
        return new JsonObject { ["uri"] = uri };
    }
}
