using System.Text.RegularExpressions;

namespace CropLang.Plans.Tests.Page;

public partial class KeptTests
{
    private const string Farm = "calendar { periods 4 }\ncrop oat\ncrop rye { duration 2 }\nmaximize total(1)\n";

    [Fact]
    public void A_planting_that_reaches_a_kept_period_is_marked_whole_and_so_is_kept_fallow()
    {
        var html = Html("plot a\nplot b\nplot c", "a: rye@1 oat@3; b: oat@1; c: oat@2", ["a", "b"], [2]);

        Assert.Equal(["[rye] oat -", "oat [-] - -", "- oat - -"], Rows(html));
        Assert.Contains("A bar under a cell marks what is kept.", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_tree_is_kept_by_any_period()
    {
        var html = Html("plots c { grid 1 by 2 }\ntree apple", "c1: tree apple; c2: tree apple", ["c2"], [3]);

        Assert.Equal(["apple", "[apple]"], Rows(html));
    }

    [Fact]
    public void Plots_that_are_planted_alike_share_a_row_only_if_they_are_kept_alike()
    {
        var html = Html("plots p { count 300 }", "p1:", ["p7"], [1, 2]);

        Assert.Equal(["- - - -", "[-] [-] - -"], Rows(html));
    }

    [Theory]
    [InlineData("plots p { count 9 }", null, "periods 1..2, 4")]
    [InlineData("plots p { count any }", null, "periods 1..2, 4")]
    [InlineData("plots p { count any }", "p1", "plot p1 in periods 1..2, 4")]
    [InlineData("plots p { count 9 }", "p1 p2 p3 p4 p5 p6 p7 p8", "plots p1, p2, p3, p4, p5, p6 (+2 more) in periods 1..2, 4")]
    [InlineData("plot p1\nplot `<b>`", "<b>", "plot &lt;b&gt; in periods 1..2, 4")]
    public void The_bound_is_said_to_hold_for_plans_that_keep_it(string plots, string? kept, string words)
    {
        var html = Html(plots, "p1: oat@1", kept?.Split(' '), [4, 1, 2]);

        Assert.Contains($"none beyond the bound among those that keep {words}.", html, StringComparison.Ordinal);
        Assert.Contains($"no plan can beat if it keeps {words}<", html, StringComparison.Ordinal);
        Assert.Contains("Bound, with what is kept", html, StringComparison.Ordinal);
    }

    private static string Html(string plots, string rotations, string[]? keptPlots, int[] keptPeriods)
    {
        var plan = Rotations.Of(rotations);
        var model = Models.Compile(Farm + plots).Keeping(plan, keptPlots, keptPeriods);
        var result = new SolveResult(SolveStatus.Feasible, plan, 1, 9, "auto", "generated", TimeSpan.FromSeconds(2));
        return PlanHtml.Write(model, result, [(TimeSpan.FromSeconds(1), 0, 10)]);
    }

    // The calendar, with a dash for fallow and brackets round what is kept.
    private static IEnumerable<string> Rows(string html) =>
        html.Split("""<th scope="row" """).Skip(1).Select(row => string.Join(' ',
            from cell in Cell().Matches(row)
            let text = cell.Groups["text"].Value.PadRight(1, '-')
            select cell.Groups["marks"].Value.Contains("kept", StringComparison.Ordinal) ? $"[{text}]" : text));

    [GeneratedRegex("""<td( class="(?<marks>[^"]*)")?[^>]*>(?<text>[^<]*)</td>""")]
    private static partial Regex Cell();
}
