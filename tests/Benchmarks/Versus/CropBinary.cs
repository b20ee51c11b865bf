using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CropLang.Benchmarks.Versus;

/// <summary>A built <c>crop</c> command, with a kernel cache of its own.</summary>
internal sealed class CropBinary(FileInfo program, int threads) : IDisposable
{
    // Enough to compile the largest kernel.
    private const double WarmUpSeconds = 10;

    // A run that is this far past its limit hangs.
    private const double GraceSeconds = 30;

    private readonly DirectoryInfo cache = Directory.CreateTempSubdirectory("crop-versus");

    public async Task<Answer> SolveAsync(ExpectedRow row, double seconds)
    {
        // This run waits for the kernel, which fills the cache, and stops at its first gap.
        await RunAsync(row, WarmUpSeconds, "--pricing", "generated", "--gap", "1e9");

        var (output, error) = await RunAsync(row, seconds);
        if (output is null)
        {
            await Console.Error.WriteLineAsync($"{program.FullName} on {row.Name}: {error}");
            return new Answer(Answer.Failed, row.Known.Sign, null, null);
        }

        var result = JsonNode.Parse(output)!;
        var (objective, bound) = ((double?)result["objective"], (double?)result["bound"]);
        return new Answer((string)result["status"]!, row.Known.Sign, objective, bound, (double)result["seconds"]!);
    }

    public void Dispose() => cache.Delete(recursive: true);

    // The output is null if the run has failed.
    private async Task<(string? Output, string Error)> RunAsync(ExpectedRow row, double seconds, params string[] flags)
    {
        string[] arguments =
        [
            "solve", row.Model, "--json", "--time-limit", $"{seconds}", "--threads", $"{threads}",
            .. row.Settings.SelectMany(setting => new[] { "--set", setting }), .. flags,
        ];
        using var child = Process.Start(new ProcessStartInfo(program.FullName, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["CROP_CACHE_DIR"] = cache.FullName },
        })!;
        var (output, error) = (child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync());
        try
        {
            await child.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(seconds + GraceSeconds));
        }
        catch (TimeoutException)
        {
            child.Kill(entireProcessTree: true);
            await child.WaitForExitAsync();
            return (null, "it does not keep its time limit");
        }

        // A plan, a proof that there is none, or none in time.
        return child.ExitCode is 0 or 3 or 4
            ? (await output, "")
            : (null, $"exit code {child.ExitCode}\n{await error}".Trim());
    }
}
