using System.Diagnostics;
using System.IO.Pipelines;
using CropLang.LanguageServer;
using CropLang.LanguageServer.Tests.Client;

namespace CropLang.Benchmarks;

/// <summary>The time from sending an edit to receiving its diagnostics, on every example.</summary>
internal static class LanguageServerLatency
{
    private const int Edits = 50;

    public static void Run() => Console.WriteLine(MeasureAsync().GetAwaiter().GetResult());

    private static async Task<string> MeasureAsync()
    {
        var (up, down, folder) = (new Pipe(), new Pipe(), Repository.PathOf("examples"));
        _ = CropServer.RunAsync(up.Reader.AsStream(), down.Writer.AsStream());
        using var client = new LspClient(up.Writer.AsStream(), down.Reader.AsStream());
        await client.Initialize(folder, new { });

        var rows = new List<string[]>();
        foreach (var path in Directory.GetFiles(folder, "*.crop", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            var (uri, text, times) = (LspClient.UriOf(path), await File.ReadAllTextAsync(path), new List<double>());
            await client.Diagnostics(uri, await client.Open(uri, text));
            for (var edit = 0; edit < Edits; edit++)
            {
                // An edit that leaves the model valid is the slow kind: no error ends the compilation early, and nothing is kept from the last one.
                var watch = Stopwatch.StartNew();
                await client.Diagnostics(uri, await client.Change(uri, $"{text}# {edit}"));
                times.Add(watch.Elapsed.TotalMilliseconds);
            }

            await client.Notify("textDocument/didClose", new { textDocument = new { uri } });
            times.Sort();
            rows.Add([$"`{Path.GetRelativePath(folder, path)}`", Markdown.Rounded(times[Edits / 2]), Markdown.Rounded(times[^1])]);
        }

        return Markdown.Table(1, ["Example", "Median (ms)", "Slowest (ms)"], rows);
    }
}
