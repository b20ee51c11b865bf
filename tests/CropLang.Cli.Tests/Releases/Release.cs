namespace CropLang.Cli.Tests.Releases;

/// <summary>The frozen folders under tests/releases, one for each release.</summary>
internal static class Release
{
    private static readonly string Root = Repository.PathOf("tests/releases");

    public static IEnumerable<string> Names => new DirectoryInfo(Root).GetDirectories().Select(folder => folder.Name);

    public static string PathOf(string release, string relative) => Path.Combine(Root, release, relative);

    public static TheoryData<string, string> Cases(IEnumerable<(string Release, string Item)> cases)
    {
        var data = new TheoryData<string, string>();
        foreach (var (release, item) in cases)
            data.Add(release, item);
        return data;
    }

    /// <summary>A copy that commands may write to.</summary>
    public static TemporaryFolder Copy(string release)
    {
        var source = Path.Combine(Root, release);
        var copy = new TemporaryFolder();
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
            copy.Write(Path.GetRelativePath(source, file), File.ReadAllBytes(file));
        return copy;
    }
}
