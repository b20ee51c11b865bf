using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Reports;

/// <summary>The rules that gave way in a plan, and those that leave none.</summary>
internal static class RuleReport
{
    private const int MostListed = 6;

    public static void WriteBreaches(TextWriter output, IReadOnlyList<Breach> breaches)
    {
        foreach (var rule in breaches.GroupBy(breach => breach.Diagnostic.Location))
        {
            Line(output, $"{rule.Key}: {rule.Key.Text}");
            Line(output, $"  is broken {Figures.Count(rule.Count(), "time")}, at a cost of {Numbers.Plain(rule.Sum(breach => breach.Cost))}:");
            List(output, [.. rule.Select(breach => $"{breach.Diagnostic.Message} (cost {Numbers.Plain(breach.Cost)})")], "  ");
            output.WriteLine();
        }
    }

    public static void Write(TextWriter output, Contradiction contradiction)
    {
        output.WriteLine(contradiction.Statements.Count switch
        {
            0 => "No rotation brings the states back to where they began.",
            1 => "This cannot hold with these plots, crops and sowing times:",
            _ => "These cannot all hold" + (contradiction.IsMinimal ? "; without any one of them, the others can:" : "; there was no time to show that each is needed:"),
        });
        foreach (var (path, line, text, concession) in contradiction.Statements)
        {
            Line(output, $"  {path}:{line}: {text}");
            if (concession is null)
                continue;
            var amount = Numbers.Plain(concession.Amount) + (concession.Shortfalls.Count > 1 ? " in all" : "");
            Line(output, $"    would have to give {(concession.IsLeast ? "" : "at most ")}{amount}{(concession.IsEnough ? "" : ", and other rules may still conflict")}:");
            List(output, concession.Shortfalls, "    ");
        }

        output.WriteLine();
    }

    private static void List(TextWriter output, IReadOnlyList<string> items, string indent)
    {
        foreach (var item in items.Count <= MostListed ? items : [.. items.Take(MostListed - 1), $"and {items.Count - MostListed + 1} more; --json lists them all"])
            Line(output, $"{indent}  {item}");
    }

    private static void Line(TextWriter output, string text) => output.WriteLine(Diagnostic.Printable(text));
}
