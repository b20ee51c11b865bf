using System.Net;
using System.Text.RegularExpressions;
using CropLang.Plans.Page;

namespace CropLang.Plans.Tests.Page;

public class FinderTests
{
    [Fact]
    public void A_finder_is_credited_only_with_what_it_improved()
    {
        var html = Html(
            At(1, null, 9, "master"), At(2, 1, 9, "repair"), At(3, 2, 9, "repair"), At(4, 3, 8, null), At(5.5, 4, 7, "tree"));

        Assert.Equal(
            [
                "plan 1 by repair, at 2 s", "plan 2 by repair, at 3 s", "plan 4 by tree, at 5.5 s",
                "bound 9 by master, at 1 s", "bound 7 by tree, at 5.5 s",
            ],
            Texts(html, "title"));
        Assert.Equal(["tree", "1", "1", "5.5 s", "repair", "2", "0", "3 s", "master", "0", "1", "1 s"], Texts(html, "td"));
    }

    [Fact]
    public void Unknown_finders_leave_only_the_lines()
    {
        var html = Html(At(1, 1, 9, null), At(2, 2, 8, null));

        Assert.Contains("""<path class="plan" """, html, StringComparison.Ordinal);
        Assert.DoesNotMatch("<circle|<table", html);
    }

    [Fact]
    public void A_name_stays_text()
    {
        const string Name = "</title><b a=\"&amp;\">";

        var html = Html(At(1, 1, null, Name));

        Assert.Equal([$"plan 1 by {Name}, at 1 s"], Texts(html, "title"));
        Assert.Equal(Name, Texts(html, "td")[0]);
    }

    [Fact]
    public void Many_steps_are_all_counted_and_get_few_markers()
    {
        var html = Html([.. Enumerable.Range(1, 20_000).Select(i => At(i / 2000.0, null, 9 - (i * 1e-4), "master"))]);

        Assert.Equal(["master", "0", "20000", "10 s"], Texts(html, "td"));
        Assert.InRange(Texts(html, "title").Length, 100, Chart.Right);
    }

    private static Moment At(double seconds, double? objective, double? bound, string? finder) =>
        new(TimeSpan.FromSeconds(seconds), objective, bound, finder);

    // The page from its search section on.
    private static string Html(params Moment[] moments)
    {
        var model = Models.Compile("calendar { periods 1 }\ncrop oat\nplot a\nmaximize total(4)");
        var result = new SolveResult(SolveStatus.Feasible, Rotations.Of("a: oat@1"), 4, 7, "auto", "none", TimeSpan.FromSeconds(10));
        return PlanHtml.WriteWithFinders(model, result, moments).Split("""<section id="progress">""")[1];
    }

    private static string[] Texts(string html, string tag) =>
        [.. Regex.Matches(html, $"<{tag}[^>]*>([^<]*)</{tag}>").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
