using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Plans.Page;

/// <summary>
/// How the plan fares against the rules: which preferences it breaks, and how much room each limit leaves.
/// </summary>
internal static class RuleSections
{
    private const int RowsInView = 5;
    private const int MostRows = 200;

    // Plots are planted whole, so a limit that shapes the plan is seldom met exactly.
    private const double TightShare = 0.02;

    public static void WriteBreaches(Markup page, IReadOnlyList<Breach> breaches)
    {
        if (breaches.Count == 0)
            return;
        var note = $"at a cost of {Markup.Amount(breaches.Sum(breach => breach.Cost))}, which the objective includes";
        page.Add($"""<section id="breaches"><h2>Broken preferences <small>{note}</small></h2><div class="cards">""");
        foreach (var rule in breaches.GroupBy(breach => breach.Diagnostic.Location))
        {
            OpenCard(page, rule.Key, $"costs {Markup.Amount(rule.Sum(breach => breach.Cost))}");
            var dearestFirst = rule.OrderByDescending(breach => breach.Cost).ToList();
            WriteRows(page, dearestFirst, $"""<th>Where<th class="number">Cost""", breach =>
                $"""<tr><td>{breach.Diagnostic.Message}<td class="number">{Markup.Amount(breach.Cost)}""");
        }

        page.Add($"</div></section>");
    }

    public static void WriteLimits(Markup page, IEnumerable<Measurement> measurements)
    {
        var rules = measurements
            .Where(measurement => !measurement.Rule.IsDemand)
            .GroupBy(measurement => measurement.Rule.Location, Tightest)
            .Select(rule => (At: rule.Key, Margins: rule.OrderBy(margin => margin.Share).ToList()))
            .ToList();
        if (rules.Count == 0)
            return;
        var note = "tightest first; one binds if it leaves no room, and is tight if it leaves under 2%";
        page.Add($"""<section id="limits"><h2>Limits <small>{note}</small></h2><div class="cards">""");
        foreach (var (at, margins) in rules.OrderBy(rule => rule.Margins[0].Share))
        {
            var counts = margins
                .Where(margin => margin.State is not null)
                .CountBy(margin => margin.State!)
                .Select(count => $"{count.Key} in {count.Value}");
            OpenCard(page, at, counts.Any() ? $"{string.Join(", ", counts)} of {margins.Count}" : "has room");
            WriteRows(page, margins, $"""<th>For<th class="number">Plan and limit<th class="number">Room""", RowOf);
        }

        page.Add($"</div></section>");
    }

    private static FormattableString RowOf(Margin margin)
    {
        var kind = margin.Room < 0 ? "alert" : margin.State is null ? "" : "binds";
        var room = margin.Room == 0 ? "binds" : Markup.Amount(margin.Room);
        return $"""
            <tr class="{kind}"><td>{margin.Label}<td class="number">{margin.Comparison}<td class="number">{room}
            """;
    }

    private static void OpenCard(Markup page, Location rule, string verdict)
    {
        var where = $"{Path.GetFileName(rule.Source.Path)}:{rule.Line}";
        page.Add($"""<div class="card"><h3>{verdict} <small>{where}</small></h3><p><code>{rule.Text}</code></p>""");
    }

    // Also closes the card.
    private static void WriteRows<T>(
        Markup page, List<T> items, FormattableString headings, Func<T, FormattableString> rowOf)
    {
        void WriteTable(IEnumerable<T> some)
        {
            page.Add($"<table><thead><tr>");
            page.Add(headings);
            page.Add($"</thead>");
            foreach (var item in some)
                page.Add(rowOf(item));
            page.Add($"</table>");
        }

        WriteTable(items.Take(RowsInView));
        if (items.Count > RowsInView)
        {
            var part = items.Count > MostRows ? $"The next {MostRows - RowsInView} of " : "";
            page.Add($"<details><summary>{part}{items.Count - RowsInView} more</summary>");
            WriteTable(items.Take(MostRows).Skip(RowsInView));
            page.Add($"</details>");
        }

        page.Add($"</div>");
    }

    // Of the links in a chain such as lo <= a <= hi, the one with the least room.
    private static Margin Tightest(Measurement measurement) => measurement.Rule.Comparisons
        .Select((comparison, link) => MarginOf(measurement, comparison, link))
        .MinBy(margin => margin.Share)!;

    // The plan's side is shown first.
    private static Margin MarginOf(Measurement measurement, Operator comparison, int link)
    {
        var (left, right, sides) = (measurement.Sides[link], measurement.Sides[link + 1], measurement.Rule.Sides);
        var (room, sign, mirrored) = comparison switch
        {
            Operator.LessOrEqual => (right - left, "≤", "≥"),
            Operator.GreaterOrEqual => (left - right, "≥", "≤"),
            _ => (-Math.Abs(left - right), "=", "="),
        };
        room = Math.Abs(room) <= Numbers.RowTolerance || Numbers.Compare(left, right) == 0 ? 0 : room;
        var isPlanOnRight = sides[link + 1].DependsOnPlan && !sides[link].DependsOnPlan;
        var (plan, relation, limit) = isPlanOnRight ? (right, mirrored, left) : (left, sign, right);
        return new Margin(
            measurement.Label.Length > 0 ? measurement.Label : "the farm",
            $"{Markup.Amount(plan)} {(room < 0 ? "not " : "")}{relation} {Markup.Amount(limit)}",
            room,
            room == 0 ? 0 : room / Math.Max(Math.Abs(left), Math.Abs(right)));
    }

    /// <summary>
    /// <paramref name="Room"/> is negative where a preference is missed; <paramref name="Share"/> relates it to the
    /// larger side.
    /// </summary>
    private sealed record Margin(string Label, string Comparison, double Room, double Share)
    {
        public string? State => Share switch { < 0 => "broken", 0 => "binds", < TightShare => "tight", _ => null };
    }
}
