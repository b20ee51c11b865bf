using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Plans;

namespace CropLang;

/// <summary>Saves and loads plans as JSON.</summary>
public static class PlanJson
{
    private const int Format = 1;

    /// <summary>A result with its plan. Without a plan, <c>plots</c> is empty.</summary>
    public static string Write(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        using var buffer = new MemoryStream();
        var encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = encoder };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("status", result.Status.ToString().ToLowerInvariant());
            WriteNumberOrNull(json, "objective", result.Objective);
            WriteNumberOrNull(json, "bound", result.Bound);
            WriteNumberOrNull(json, "gap", result.Gap);
            json.WriteString("method", result.Method);
            json.WriteString("pricing", result.Pricing);
            json.WriteNumber("seconds", Math.Round(result.Elapsed.TotalSeconds, 3));
            if (result.Kept.Count > 0)
                WriteKept(json, result.Kept);
            if (result.Breaches.Count > 0)
                WriteBreaches(json, result.Breaches);
            if (result.Contradiction is { } contradiction)
                WriteContradiction(json, contradiction);
            json.WriteStartArray("plots");
            foreach (var plot in result.Plan?.Plots ?? [])
                WritePlot(json, plot);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    /// <summary>Reads the plan in a JSON text. Only <c>plots</c> is needed.</summary>
    /// <exception cref="ModelException">The text is no plan.</exception>
    public static Plan Parse(string json) => Read(new SourceText("plan", json));

    /// <summary>Reads the plan in a JSON file.</summary>
    /// <exception cref="ModelException">The file cannot be read, or is no plan.</exception>
    public static Plan Load(string path) => Read(TextFiles.Read(path, Location.Of(path), TextFiles.FromDisk));

    private static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value)
            json.WriteNumber(name, value);
        else
            json.WriteNull(name);
    }

    private static void WriteKept(Utf8JsonWriter json, IReadOnlyList<KeptPart> parts)
    {
        json.WriteStartArray("kept");
        foreach (var (plots, periods) in parts)
        {
            json.WriteStartObject();
            if (plots is not null)
            {
                json.WriteStartArray("plots");
                foreach (var plot in plots)
                    json.WriteStringValue(plot);
                json.WriteEndArray();
            }

            json.WriteStartArray("periods");
            foreach (var period in periods)
                json.WriteNumberValue(period);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteBreaches(Utf8JsonWriter json, IReadOnlyList<Breach> breaches)
    {
        json.WriteStartArray("breaches");
        foreach (var (diagnostic, plot, period, cost) in breaches)
        {
            json.WriteStartObject();
            json.WriteString("file", diagnostic.Path);
            json.WriteNumber("line", diagnostic.Line);
            json.WriteString("message", diagnostic.Message);
            if (plot is not null)
                json.WriteString("plot", plot);
            if (period is not null)
                json.WriteNumber("period", period.Value);
            json.WriteNumber("cost", Math.Round(cost, 9));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteContradiction(Utf8JsonWriter json, Contradiction contradiction)
    {
        json.WriteStartObject("conflict");
        json.WriteBoolean("minimal", contradiction.IsMinimal);
        json.WriteStartArray("statements");
        foreach (var (path, line, text, concession) in contradiction.Statements)
        {
            json.WriteStartObject();
            json.WriteString("file", path);
            json.WriteNumber("line", line);
            json.WriteString("text", text);
            if (concession is not null)
            {
                json.WriteNumber("give", concession.Amount);
                json.WriteBoolean("least", concession.IsLeast);
                json.WriteBoolean("enough", concession.IsEnough);
                json.WriteStartArray("shortfalls");
                foreach (var shortfall in concession.Shortfalls)
                    json.WriteStringValue(shortfall);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WritePlot(Utf8JsonWriter json, PlotPlan plot)
    {
        json.WriteStartObject();
        json.WriteString("name", plot.Name);
        if (plot.Tree is not null)
            json.WriteString("tree", plot.Tree);
        if (plot.States is not null)
        {
            json.WriteStartObject("states");
            foreach (var (name, value) in plot.States)
                json.WriteNumber(name, value);
            json.WriteEndObject();
        }

        json.WriteStartArray("plantings");
        foreach (var planting in plot.Plantings)
        {
            json.WriteStartObject();
            json.WriteString("crop", planting.Crop);
            json.WriteNumber("start", planting.Start);
            if (planting.Duration is { } duration)
                json.WriteNumber("duration", duration);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Plan Read(SourceText source)
    {
        var root = LocatedJson.Parse(source, FileErrors.MalformedPlan);
        if (root.Optional("format") is { } format && format.AsInteger() != Format)
            throw format.Error($"this plan has format {format.AsInteger()}, and this version reads format {Format}");
        return new Plan([.. root.Required("plots").AsArray().Select(ReadPlot)]);
    }

    private static PlotPlan ReadPlot(LocatedJson plot)
    {
        var (name, tree) = (plot.Required("name"), plot.Optional("tree")?.AsText());
        var list = tree is null ? plot.Required("plantings") : plot.Optional("plantings");
        var plantings = list?.AsArray() ?? [];
        return new PlotPlan(name.AsText(), [.. plantings.Select(ReadPlanting)])
        {
            Tree = tree,
            States = plot.Optional("states")?.AsObject().ToDictionary(pair => pair.Key, pair => pair.Value.AsInteger()),
            Location = name.Location,
        };
    }

    private static Planting ReadPlanting(LocatedJson planting)
    {
        var crop = planting.Required("crop");
        var (name, start) = (crop.AsText(), planting.Required("start").AsInteger());
        return new Planting(name, start, planting.Optional("duration")?.AsInteger()) { Location = crop.Location };
    }
}
