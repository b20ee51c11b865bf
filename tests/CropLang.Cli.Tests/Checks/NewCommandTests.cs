using CropLang.Cli.Commands;

namespace CropLang.Cli.Tests.Checks;

public sealed class NewCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Templates => [.. NewCommand.Starters.Select(starter => starter.Key)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Templates))]
    public void A_starter_passes_every_check(string template)
    {
        Assert.Equal(0, Crop.Run("new", folder.PathOf("new/place"), "--template", template).Code);
        Assert.True(File.Exists(folder.PathOf("new/place/farm.crop")));
        string[][] commands = [["fmt", "--check"], ["check", "--warnings-as-errors"], ["test", "--pricing", "interpreted"]];
        Assert.All(commands.Select(command => Crop.Run([.. command, folder.Root])), outcome => Assert.True(outcome.Code == 0, outcome.Out + outcome.Error));
    }

    [Fact]
    public void A_name_that_ends_in_crop_is_the_file()
    {
        Assert.Equal(0, Crop.Run("new", folder.PathOf("mine.crop")).Code);
        Assert.Equal([folder.PathOf("mine.crop")], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Writes_nothing_if_any_file_is_in_the_way()
    {
        var mine = folder.Write("fields.csv", "mine");
        Assert.Equal(1, Crop.Run("new", folder.Root, "--template", "tables").Code);
        Assert.Equal([mine], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal("mine", folder.Read("fields.csv"));
    }

    [Fact]
    public void An_unknown_template_is_wrong_usage() => Assert.Equal(2, Crop.Run("new", folder.Root, "--template", "vineyard").Code);
}
