namespace CropLang.Architecture.Tests;

/// <summary>
/// No top-level folder of a project needs itself by way of another. A type belongs to the folder of its file, whatever
/// its namespace, and the files at a project's root are one more folder.
/// </summary>
public class LayerTests
{
    /// <summary>For a project listed here, its folders from the lowest up. Each may use only those before it.</summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["CropLang.Compiler"] =
        [
            "Diagnostics", "Syntax", "Formatting", "Semantics", "Data", "Names", "Binding", "Lowering", "Emit",
            "Warnings", Dependency.Root,
        ],
        ["CropLang.Solver"] =
        [
            "Options", "Numerics", "Model", "Highs", "Pricing", "Embedding", "Sharing", "Compact", "Relaxations",
            "Search", "Heuristics", "Clusters", "Orchards", "Annealing", "Neighbourhoods", "Portfolio", "Papers", Dependency.Root,
        ],
    };

    public static TheoryData<string> Projects { get; } =
        [.. new DirectoryInfo(Repository.PathOf("src")).GetDirectories().Select(folder => folder.Name)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void The_folders_of_a_project_are_layers(string project)
    {
        var graph = new FolderGraph(ProjectSources.Of(project));

        var breaches = Layers.TryGetValue(project, out var layers) ? graph.Breaches(layers) : [];
        List<string> faults = [.. graph.Cycles(), .. breaches];

        Assert.True(faults.Count == 0, $"The folders of {project} are not in layers:\n{string.Join('\n', faults)}");
    }
}
