using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Reports;

/// <summary>The rules that gave way in a plan, and those that leave none.</summary>
internal static class RuleReport
{
    private const int MostListed = 6;

    public static void WriteBreaches(TextWriter output, IReadOnlyList<Breach> breaches)
    {
        static string Describe(Breach breach) => $"{breach.Diagnostic.Message} (cost {Numbers.Plain(breach.Cost)})";
        foreach (var rule in breaches.GroupBy(breach => breach.Diagnostic.Location))
        {
            Line(output, $"{rule.Key}: {rule.Key.Text}");
            var cost = Numbers.Plain(rule.Sum(breach => breach.Cost));
            Line(output, $"  is broken {Figures.Count(rule.Count(), "time")}, at a cost of {cost}:");
            List(output, [.. rule.Select(Describe)], "  ");
            output.WriteLine();
        }
    }

    public static void Write(TextWriter output, Contradiction contradiction)
    {
        output.WriteLine(contradiction.Statements.Count switch
        {
            0 => "No rotation brings the states back to where they began.",
            1 => "This cannot hold with these plots, crops and sowing times:",
            _ when contradiction.IsMinimal => "These cannot all hold; without any one of them, the others can:",
            _ => "These cannot all hold; there was no time to show that each is needed:",
        });
        foreach (var (path, line, text, concession) in contradiction.Statements)
        {
            Line(output, $"  {path}:{line}: {text}");
            if (concession is null)
                continue;
            var amount = Numbers.Plain(concession.Amount) + (concession.Shortfalls.Count > 1 ? " in all" : "");
            var atMost = concession.IsLeast ? "" : "at most ";
            var caveat = concession.IsEnough ? "" : ", and other rules may still conflict";
            Line(output, $"    would have to give {atMost}{amount}{caveat}:");
            List(output, concession.Shortfalls, "    ");
        }

        output.WriteLine();
    }

    private static void List(TextWriter output, IReadOnlyList<string> items, string indent)
    {
        var shown = items.Count <= MostListed
            ? items
            : [.. items.Take(MostListed - 1), $"and {items.Count - MostListed + 1} more; --json lists them all"];
        foreach (var item in shown)
            Line(output, $"{indent}  {item}");
    }

    private static void Line(TextWriter output, string text) => output.WriteLine(Diagnostic.Printable(text));
}
