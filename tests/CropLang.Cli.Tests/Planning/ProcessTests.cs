using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CropLang.Cli.Tests.Planning;

/// <summary>A theory that needs a POSIX shell to set limits and send signals.</summary>
public sealed class ShellTheoryAttribute : TheoryAttribute
{
    public ShellTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs a Linux shell.";
}

/// <summary>As <see cref="ShellTheoryAttribute"/>, for a single case.</summary>
public sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute() => Skip = new ShellTheoryAttribute().Skip;
}

/// <summary>The real process, where memory, disk and signals are concerned.</summary>
public class ProcessTests : TwoFields
{
    private const string Quietly = "--pricing interpreted --threads 1";

    [ShellTheory]
    [InlineData("let x = NESTED", "9:209: error CROP0005")]
    [InlineData("plots g { grid 90000 by 90000 }", "9:11: error CROP0401")]
    [InlineData("state s in 0..1000000000 { start 0; otherwise -> s + 1 }", "9:12: error CROP0304")]
    [InlineData("table t from \"/dev/zero\"", "9:14: error CROP0404")]
    public async Task Past_a_limit_the_refusal_needs_under_5_seconds_of_processor_and_1_GB(string statement, string refusal)
    {
        Folder.Write("farm.crop", Text + "\n" + statement.Replace("NESTED", new string('[', 50_000) + new string(']', 50_000), StringComparison.Ordinal));

        var (code, _, error) = await Finish(Start("ulimit -t 5; export DOTNET_GCHeapHardLimit=0x30000000", "solve farm.crop"));

        Assert.Equal(1, code);
        Assert.StartsWith("farm.crop:" + refusal, error, StringComparison.Ordinal);
    }

    [ShellFact]
    public async Task A_full_disk_loses_neither_the_old_file_nor_the_plan()
    {
        Folder.Write("plan.html", "the old page");

        // The limit is in blocks of 512 bytes: room for the JSON, but not for the page. The runtime's double mapping would count against it.
        var (code, output, error) = await Finish(Start("trap '' XFSZ; ulimit -f 4; export TMPDIR=. DOTNET_EnableWriteXorExecute=0", $"solve farm.crop {Quietly} -o plan.html"));

        Assert.Equal((1, "the old page"), (code, Folder.Read("plan.html")));
        Assert.Contains("Objective  19", output, StringComparison.Ordinal);
        Assert.Equal(0, Crop.Run("verify", Model, Folder.PathOf(Regex.Match(error, @"crop-plan-\w+\.json").Value)).Code);
        Assert.Empty(Directory.GetFiles(Folder.Root, ".crop-*"));
    }

    [ShellTheory]
    [InlineData("| true", 0)]
    [InlineData("> /dev/full", 1)]
    public async Task Output_that_nobody_takes_does_not_cost_the_plan(string redirection, int expected)
    {
        var (code, _, error) = await Finish(Start(":", $"solve farm.crop {Quietly} -o plan.csv {redirection}"));

        Assert.Equal(expected, code);
        Assert.DoesNotContain("internal error", error, StringComparison.Ordinal);
        Assert.Equal(0, Crop.Run("verify", Model, Folder.PathOf("plan.csv")).Code);
    }

    [ShellFact]
    public async Task An_interrupt_saves_the_best_plan_so_far()
    {
        var model = Repository.PathOf("tests/cases/arable/farm-150.crop");
        var process = Start(":", $"solve '{model}' {Quietly} --time-limit 300 -o plan.csv");
        while (await process.StandardError.ReadLineAsync() is { } line && !Regex.IsMatch(line, "best -?[0-9]"))
            continue;

        // It is handled like Ctrl-C, which a process that was started in the background would ignore.
        using (var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]))
            await kill.WaitForExitAsync();
        var (code, _, error) = await Finish(process);

        Assert.Equal(0, code);
        Assert.Contains("interrupted", error, StringComparison.Ordinal);
        Assert.Equal(0, Crop.Run("verify", model, Folder.PathOf("plan.csv")).Code);
    }

    private static async Task<Outcome> Finish(Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new Outcome(process.ExitCode, await output, await error);
        }
    }

    private Process Start(string preparation, string arguments) => Process.Start(
        new ProcessStartInfo("sh", ["-c", $"{preparation}; exec dotnet \"$0\" {arguments}", typeof(CropCommand).Assembly.Location])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
