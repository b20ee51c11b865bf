using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CropLang.Cli.Reports;

namespace CropLang.Cli.Checking;

/// <summary>What <c>crop check</c> found, in each of its forms.</summary>
internal sealed record CheckReport(IReadOnlyList<string> Models, IReadOnlyList<Diagnostic> Diagnostics)
{
    private const int JsonFormat = 1;

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static IReadOnlyDictionary<string, Func<CheckReport, string>> Forms { get; } =
        new Dictionary<string, Func<CheckReport, string>>
        {
            ["text"] = report => report.Listing(diagnostic => diagnostic + "\n\n"),
            ["json"] = report => report.Json().ToJsonString(Layout),
            ["sarif"] = report => Sarif.Log(report.Diagnostics).ToJsonString(Layout),
            ["github"] = report => report.Listing(diagnostic => GitHubAnnotation.Of(diagnostic) + "\n"),
        };

    public int Errors => Diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);

    private int Warnings => Diagnostics.Count - Errors;

    private string Summary => $"Checked {Figures.Count(Models.Count, "model")}: "
        + $"{Figures.Count(Errors, "error")}, {Figures.Count(Warnings, "warning")}.";

    private string Listing(Func<Diagnostic, string> describe) => string.Concat(Diagnostics.Select(describe)) + Summary;

    private JsonObject Json() => new()
    {
        ["format"] = JsonFormat,
        ["models"] = new JsonArray([.. Models.Select(model => JsonValue.Create(model))]),
        ["errors"] = Errors,
        ["warnings"] = Warnings,
        ["diagnostics"] = new JsonArray([.. Diagnostics.Select(diagnostic => new JsonObject
        {
            ["code"] = diagnostic.Code,
            ["severity"] = diagnostic.Level,
            ["path"] = diagnostic.Path,
            ["line"] = diagnostic.Line,
            ["column"] = diagnostic.Column,
            ["endLine"] = diagnostic.EndLine,
            ["endColumn"] = diagnostic.EndColumn,
            ["message"] = diagnostic.Message,
            ["hint"] = diagnostic.Hint,
        })]),
    };
}
