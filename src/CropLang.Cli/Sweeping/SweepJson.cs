using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Sweeping;

/// <summary>A sweep for programs. A row's fields have the names and meanings of a plan's.</summary>
internal static class SweepJson
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static string Write(SweepResult sweep) => new JsonObject
    {
        ["format"] = Format,
        ["complete"] = sweep.IsComplete,
        ["rows"] = new JsonArray([.. sweep.Rows.Select(row => Row(sweep.Names, row))]),
    }.ToJsonString(Layout) + "\n";

    private static JsonObject Row(IReadOnlyList<string> names, SweepRow row) => new()
    {
        ["parameters"] = new JsonObject(names.Zip(row.Values, Parameter)),
        ["status"] = row.Status,
        ["objective"] = row.Result?.Objective,
        ["bound"] = row.Result?.Bound,
        ["gap"] = row.Result?.Gap,
        ["pricing"] = row.Result?.Pricing,
        ["seconds"] = row.Seconds,
        ["error"] = row.Error,
    };

    private static KeyValuePair<string, JsonNode?> Parameter(string name, string text) =>
        Value.Parse(text) is { Kind: ValueKind.Number, Number: var number }
            ? new(name, JsonValue.Create(number))
            : new(name, JsonValue.Create(text));
}
