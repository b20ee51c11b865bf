using System.Security.Cryptography;
using System.Text;
using CropLang.Compiler.Semantics;
using CropLang.Plans;
using CropLang.Plans.Page;

namespace CropLang;

/// <summary>Shows a result as one self-contained page, for a screen, a phone or paper.</summary>
public static class PlanHtml
{
    /// <summary>
    /// The page. <paramref name="progress"/> is what the solver reported on its way, from which the bound over time is
    /// drawn.
    /// </summary>
    /// <exception cref="ArgumentException">The result's plan is not valid for this model.</exception>
    public static string Write(
        CropModel model,
        SolveResult result,
        IReadOnlyList<(TimeSpan Elapsed, double? Objective, double? Bound)>? progress = null)
    {
        var moments = progress?.Select(step => new Moment(step.Elapsed, step.Objective, step.Bound));
        return WriteWithFinders(model, result, moments ?? []);
    }

    internal static string WriteWithFinders(CropModel model, SolveResult result, IEnumerable<Moment> progress)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(result);
        var verdict = result.Plan is null ? null : PlanVerifier.Verify(model, result.Plan);
        if (verdict is { Violations: [var first, ..] })
            throw new ArgumentException("The plan is not valid: " + first.Diagnostic.Message, nameof(result));

        var (page, title, script) = (new Markup(), model.Title ?? "Crop plan", Resource("map.js"));
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        page.Add($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Markup.Trusted(Resource("page.css"))}</style>
            </head>
            <body>
            <h1>{title}</h1>
            """);
        var kept = KeptPart.Describe(model.Bound);
        WriteVerdict(page, model.Bound, result, verdict, kept);
        if (result.Contradiction is { } contradiction)
            ConflictSection.Write(page, contradiction);
        if (result.Plan is { } plan && verdict is not null)
        {
            var shown = new ShownPlan(model.Bound, plan);
            MapSection.Write(page, shown, script);
            new CalendarSection(shown, verdict.Breaches).Write(page);
            RuleSections.WriteBreaches(page, verdict.Breaches);
            HarvestSection.Write(page, shown, verdict.Measurements);
            RuleSections.WriteLimits(page, verdict.Measurements);
        }

        if (model.Bound.Objective is not null && result.Status != SolveStatus.Infeasible)
            ProgressSection.Write(page, [.. progress, new(result.Elapsed, result.Objective, result.Bound)], kept);
        page.Add($"""<p class="note">Method {result.Method}, {result.Elapsed.TotalSeconds:0.0} s.</p></body></html>""");
        return page.ToString();
    }

    private static void WriteVerdict(
        Markup page, BoundModel model, SolveResult result, Verification? verdict, string? kept)
    {
        var among = kept is null ? "" : $" among those that keep {kept}";
        var sentence = result.Status switch
        {
            SolveStatus.Optimal when model.Objective is null => "This plan meets every rule.",
            SolveStatus.Optimal => $"Optimal: this plan meets every rule, and no plan is better{among}.",
            SolveStatus.Feasible when result.Bound is null => "This plan meets every rule. A better one may exist.",
            SolveStatus.Feasible =>
                $"This plan meets every rule. A better one may exist, but none beyond the bound{among}.",
            SolveStatus.Infeasible => $"No plan meets all the rules{(kept is null ? "" : $" and keeps {kept}")}.",
            _ => "No plan was found in time.",
        };
        page.Add($"<p>{sentence}</p>");
        if (kept is not null)
            page.Add($"""<p id="kept" class="note">Kept: {kept}. All that is proven here assumes that.</p>""");
        if (verdict is { Breaches.Count: > 0 and var broken })
        {
            var often = broken == 1 ? "once" : $"{broken} times";
            page.Add($"""<p><a class="alert" href="#breaches">It goes against a preference {often}.</a></p>""");
        }

        if (model.Objective is not { } objective || result.Objective is not { } value)
            return;

        var sense = objective.Maximize ? "maximized" : "minimized";
        page.Add($"""<dl class="figures"><div><dt>Objective ({sense})</dt><dd>{Markup.Amount(value)}</dd></div>""");
        var proviso = kept is null ? "" : ", with what is kept";
        if (result.Bound is { } bound)
            page.Add($"<div><dt>Bound{proviso}</dt><dd>{Markup.Amount(bound)}</dd></div>");

        // Rounded up, so that it never looks better than it is.
        if (result.Gap is { } gap)
            page.Add($"<div><dt>Gap</dt><dd>{(Math.Ceiling((gap * 1e4) - 1e-2) / 100) + 0.0:0.##}%</dd></div>");
        page.Add($"</dl>");
    }

    private static string Resource(string name)
    {
        var stream = typeof(PlanHtml).Assembly.GetManifestResourceStream("CropLang.Plans.Page." + name)!;
        using var reader = new StreamReader(stream);

        // A browser hashes a script with its line ends made uniform.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
