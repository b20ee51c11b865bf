using System.Text;

namespace CropLang.Cli.Tests.Checks;

public sealed class FormatCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Check_fails_and_changes_nothing_until_the_file_is_formatted()
    {
        folder.Write("deep/farm.crop", "crop a\ncrop   b");
        var check = Crop.Run("fmt", "--check", folder.Root);
        Assert.Equal((1, "crop a\ncrop   b"), (check.Code, folder.Read("deep/farm.crop")));
        Assert.Contains("farm.crop:2: not formatted", check.Out, StringComparison.Ordinal);

        Assert.Equal(0, Crop.Run("fmt", folder.Root).Code);
        Assert.Equal("crop a\ncrop b\n", folder.Read("deep/farm.crop"));
        Assert.Equal(0, Crop.Run("fmt", "--check", folder.Root).Code);
        Assert.Single(Directory.GetFileSystemEntries(folder.PathOf("deep")));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Keeps_the_encoding_and_the_line_ends(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Bytes(string text) => [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        var path = folder.Write("farm.crop", Bytes("crop  maïs # récolte\r\ncrop b"));
        Assert.Equal(0, Crop.Run("fmt", path).Code);
        Assert.Equal(Bytes("crop maïs  # récolte\r\ncrop b\r\n"), File.ReadAllBytes(path));
    }

    [Fact]
    public void Leaves_what_it_cannot_read_and_goes_on()
    {
        byte[] damaged = [.. "crop  é # "u8, 0xFF];
        folder.Write("a.crop", damaged);
        folder.Write("b.crop", "crop  b {");
        folder.Write("c.crop", "crop  c { yield unknown }");
        var outcome = Crop.Run("fmt", folder.Root, folder.PathOf("gone.crop"));
        Assert.Equal((1, "crop  b {", "crop c { yield unknown }\n"), (outcome.Code, folder.Read("b.crop"), folder.Read("c.crop")));
        Assert.Equal(damaged, File.ReadAllBytes(folder.PathOf("a.crop")));
        Assert.All(["CROP0102", "CROP0004", "CROP0101"], code => Assert.Contains(code, outcome.Error, StringComparison.Ordinal));
    }

    [Fact]
    public void Keeps_links_and_permissions()
    {
        if (OperatingSystem.IsWindows())
            return;
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var (target, link) = (folder.Write("target.txt", "crop  a"), folder.PathOf("link.crop"));
        File.SetUnixFileMode(target, Private);
        File.CreateSymbolicLink(link, target);
        Assert.Equal(0, Crop.Run("fmt", link).Code);
        Assert.Equal(("crop a\n", Private, target), (folder.Read("target.txt"), File.GetUnixFileMode(target), new FileInfo(link).LinkTarget));
    }
}
