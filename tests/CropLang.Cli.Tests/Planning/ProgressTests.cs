using System.Collections.Concurrent;
using CropLang.Cli.Commands;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Tests.Planning;

public class ProgressTests
{
    [Fact]
    public void The_line_credits_the_plan_and_the_bound_each_to_its_finder()
    {
        var line = LineAfter(isKeeping: false, Report(null, 12, "master"), Report(8, 12, "repair"), Report(10, 12, "tree"));

        Assert.Equal("2.0 s   best 10   bound 12   gap 20%   plan by tree   bound by master", line);
    }

    [Fact]
    public void An_unknown_finder_is_not_shown_and_neither_is_the_one_before_it()
    {
        var line = LineAfter(isKeeping: false, Report(8, null, "repair"), Report(10, 12, null));

        Assert.Equal("2.0 s   best 10   bound 12   gap 20%", line);
    }

    [Fact]
    public void A_name_cannot_steer_the_terminal()
    {
        var line = LineAfter(isKeeping: false, Report(10, null, "a\e[2Jb"));

        Assert.Contains("plan by a", line, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', line);
    }

    [Fact]
    public void The_line_says_that_a_bound_assumes_what_is_kept()
    {
        Assert.Contains("bound 12 with --keep", LineAfter(isKeeping: true, Report(10, 12, null)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_saved_page_names_the_finder()
    {
        using var folder = new TemporaryFolder();
        var model = Models.Compile("calendar { periods 1 }\ncrop oat\nplot a\nmaximize total(1)");
        var files = new PlanFiles([folder.PathOf("plan.html")], new CommandConsole(TextWriter.Null, TextWriter.Null));

        files.Record(Report(0, 1, "master"));
        files.TrySave(model, new SolveResult(SolveStatus.Feasible, new Plan([]), 0, 1, "auto", "none", TimeSpan.FromSeconds(2)));

        Assert.Contains("bound 1 by master", folder.Read("plan.html"), StringComparison.Ordinal);
    }

    private static SolveProgress Report(double? objective, double? bound, string? finder) =>
        new(objective, bound, TimeSpan.FromSeconds(1)) { FoundBy = finder };

    private static string LineAfter(bool isKeeping, params SolveProgress[] reports)
    {
        using var terminal = new Terminal();
        var console = new CommandConsole(TextWriter.Null, terminal) { ErrorIsTerminal = true };
        using var line = new ProgressLine(console, "", () => TimeSpan.FromSeconds(2), isKeeping);
        foreach (var report in reports)
            line.Report(report);

        // The first drawing may have begun before the last report.
        terminal.Forget();
        terminal.Next();
        return terminal.Next()["\r\e[K".Length..].Trim();
    }

    private sealed class Terminal : StringWriter
    {
        private readonly ConcurrentQueue<string> drawings = [];

        public override void Write(string? value) => drawings.Enqueue(value!);

        public void Forget() => drawings.Clear();

        public string Next()
        {
            string? drawing = null;
            Assert.True(SpinWait.SpinUntil(() => drawings.TryDequeue(out drawing), TimeSpan.FromMinutes(1)));
            return drawing!;
        }
    }
}
