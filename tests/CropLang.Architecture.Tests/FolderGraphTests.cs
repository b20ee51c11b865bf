namespace CropLang.Architecture.Tests;

/// <summary>The check of the layers, on tiny projects whose types all share one namespace.</summary>
public class FolderGraphTests
{
    [Fact]
    public void A_cycle_is_named_with_a_pair_of_types_for_each_step()
    {
        var graph = Graph(
            ("Barn/Sack.cs", "class Sack { public const int Kilograms = 50; Func<object> fill = () => new Sheaf(); }"),
            ("Field/North/Sheaf.cs", "class Sheaf { List<Lazy<Stone[]>> mills; }"),
            ("Mill/Stone.cs", "class Stone { int load = Sack.Kilograms; }"));

        var expected = """
            Barn -> Field -> Mill -> Barn
              Barn -> Field: Sack uses Sheaf
              Field -> Mill: Sheaf uses Stone
              Mill -> Barn: Stone uses Sack
            """;
        Assert.Equal(expected, Assert.Single(graph.Cycles()));
    }

    [Theory]
    [InlineData("static class Tools { public static int Twice(this int n) => 2 * n; }", "int n = 1.Twice();")]
    [InlineData("static class Tools { extension(int n) { public int Twice => 2 * n; } }", "int n = 1.Twice;")]
    [InlineData("class Tools : Attribute;", "[Tools] int n;")]
    [InlineData("enum Tools { Hoe }", "int n = (int)Tools.Hoe;")]
    public void The_files_at_the_root_are_one_folder(string tools, string use)
    {
        var graph = Graph(
            ("Farm.cs", "class Farm : Sack;"),
            ("Tools.cs", tools),
            ("Barn/Sack.cs", $"class Sack {{ {use} }}"));

        Assert.EndsWith("Barn -> (root): Sack uses Tools", Assert.Single(graph.Cycles()));
    }

    [Fact]
    public void A_folder_and_its_subfolders_may_need_each_other_and_comments_do_not_count()
    {
        var graph = Graph(
            ("Barn/Sack.cs", "/// <see cref=\"Stone\"/>\nclass Sack { Hay hay; }"),
            ("Barn/Loft/Hay.cs", "class Hay { Sack sack; }"),
            ("Mill/Stone.cs", "class Stone { Sack sack; }"));

        Assert.Empty(graph.Cycles());
    }

    [Theory]
    [InlineData("Barn Mill")]
    [InlineData("Mill Barn", "Mill -> Barn: Stone uses Sack")]
    [InlineData("Mill", "Barn is not among the layers")]
    public void A_folder_may_use_only_the_layers_before_it(string layers, params string[] expected)
    {
        var graph = Graph(("Barn/Sack.cs", "class Sack;"), ("Mill/Stone.cs", "class Stone : Sack;"));

        Assert.Equal(expected, graph.Breaches(layers.Split(' ')));
    }

    private static FolderGraph Graph(params (string Path, string Text)[] files) => new(ProjectSources.Of("Farm", files));
}
