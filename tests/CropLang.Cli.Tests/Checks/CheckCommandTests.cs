using System.IO.Pipes;
using System.Text;
using System.Text.Json.Nodes;

namespace CropLang.Cli.Tests.Checks;

public sealed class CheckCommandTests : IDisposable
{
    private const string Farm = "calendar { periods 2 }; crop rice; plot north\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("sarif")]
    [InlineData("github")]
    public Task Reports_on_standard_output(string format)
    {
        folder.Write("errors.crop", Farm + "forbid `50% ricé`\nrequire total(\n  area) < 3\ncalendar");
        folder.Write("a b,c/warnings.crop", Farm + "let spare = 1");
        var (code, output, error) = Crop.Run("check", folder.Root, "--format", format);
        Assert.Equal((1, ""), (code, error));
        return Verify(folder.Scrub(output).Replace(typeof(CropCommand).Assembly.GetName().Version!.ToString(3) + "\",\n          \"rules", "{version}\",\n          \"rules", StringComparison.Ordinal)).UseParameters(format);
    }

    [Fact]
    public void A_warning_fails_only_when_asked_to()
    {
        var model = folder.Write("farm.crop", Farm + "let spare = 1");
        Assert.Equal(0, Crop.Run("check", model).Code);
        var strict = Crop.Run("check", model, "--warnings-as-errors");
        Assert.Equal(1, strict.Code);
        Assert.Contains("error CROP0605", strict.Out, StringComparison.Ordinal);

        folder.Write("farm.crop", Farm + "let spare = 1  # ignore CROP0605");
        Assert.Equal(0, Crop.Run("check", model, "--warnings-as-errors").Code);
    }

    [Fact]
    public void An_imported_file_is_checked_through_its_models_and_its_fault_is_reported_once()
    {
        folder.Write("lib/crops.crop", "crop oat { yield size * oops }");
        folder.Write("one.crop", Farm + "import \"lib/crops.crop\"; let size = 1");
        folder.Write("two/two.crop", Farm + "import \"../lib/crops.crop\"; let size = 2");
        Assert.Equal(("one.crop two/two.crop", "CROP0201"), Check(folder.Root));
    }

    [Fact]
    public void An_imported_file_that_is_named_alone_finds_its_models()
    {
        var library = folder.Write("lib/crops.crop", "crop oat { yield size }");
        folder.Write("lib/near.crop", Farm + "import \"crops.crop\"; let size = 1");
        folder.Write("far.crop", Farm + "import \"lib/crops.crop\"");
        Assert.Equal(("lib/near.crop", ""), Check(library));

        folder.Write(".git/HEAD", "");
        Assert.Equal(("far.crop lib/near.crop", "CROP0201"), Check(library));
    }

    [Fact]
    public void What_no_model_imports_is_checked_as_it_is()
    {
        folder.Write("alone.crop", "crop oat");
        folder.Write("ring1.crop", Farm + "import \"ring2.crop\"");
        folder.Write("ring2.crop", "import \"ring1.crop\"");
        folder.Write(".hidden/skipped.crop", "@");
        Assert.Equal(("alone.crop ring1.crop", "CROP0208 CROP0104"), Check(folder.Root));
    }

    [Fact]
    public void A_model_may_come_through_a_pipe()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = pipe.ClientSafePipeHandle;
        pipe.Write(Encoding.UTF8.GetBytes(Farm + "let spare = 1"));
        pipe.SafePipeHandle.Dispose();
        Assert.Equal("CROP0605", Check($"/dev/fd/{reader.DangerousGetHandle()}").Codes);
    }

    [Fact]
    public void Nothing_to_check_is_a_failure()
    {
        Assert.Equal(("gone.crop", "CROP0101"), Check(folder.PathOf("gone.crop")));
        Assert.Equal(1, Crop.Run("check", folder.Root).Code);
        Assert.Equal(1, Crop.Run("check", "").Code);
    }

    [Theory]
    [InlineData("--format", "xml")]
    [InlineData("--set", "size=1")]
    [InlineData("--strict")]
    public void Wrong_usage_exits_2(params string[] words) => Assert.Equal(2, Crop.Run(["check", folder.Write("farm.crop", Farm), .. words]).Code);

    private (string Models, string Codes) Check(string path)
    {
        var outcome = Crop.Run("check", path, "--format", "json");
        var report = JsonNode.Parse(outcome.Out)!;
        Assert.Equal((int)report["errors"]! > 0 ? 1 : 0, outcome.Code);
        return (folder.Scrub(string.Join(' ', report["models"]!.AsArray())), string.Join(' ', report["diagnostics"]!.AsArray().Select(found => found!["code"])));
    }
}
