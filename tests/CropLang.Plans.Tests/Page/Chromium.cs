using PuppeteerSharp;

namespace CropLang.Plans.Tests.Page;

/// <summary>A test that needs Chromium.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.Executable is null ? "No chromium or google-chrome is on PATH." : null;
}

/// <summary>One headless browser for all the tests of a class.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("crop-page-");
    private IBrowser? browser;

    public static string? Executable { get; } = (
        from directory in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        select Path.Combine(directory, name)).FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        // Chromium will not start its sandbox as root.
        string[] flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()];
        if (Executable is not null)
            browser = await Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = Executable, Args = flags, Timeout = 120_000 });
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        folder.Delete(recursive: true);
    }

    /// <summary>Opens a page from a file, in a window as wide as a phone, and runs <paramref name="use"/>. Any error or request fails the test.</summary>
    public async Task Show(string html, Func<IPage, Task> use)
    {
        var path = Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.html");
        await File.WriteAllTextAsync(path, html);
        var (address, troubles) = (new Uri(path).AbsoluteUri, new System.Collections.Concurrent.ConcurrentQueue<string>());
        await using var page = await browser!.NewPageAsync();
        page.PageError += (_, error) => troubles.Enqueue(error.Message);
        page.Console += (_, line) => troubles.Enqueue(line.Message.Text);
        page.Request += (_, sent) => troubles.Enqueue(sent.Request.Url);
        await page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });
        await page.GoToAsync(address);

        await use(page);

        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page is wider than a phone.");
        Assert.Equal([address], troubles);
    }
}
