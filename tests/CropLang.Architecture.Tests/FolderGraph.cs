using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Architecture.Tests;

/// <summary>Which top-level folders of a project need which others, with one pair of types to show for each.</summary>
internal sealed class FolderGraph(CSharpCompilation project)
{
    private readonly List<Dependency> edges =
    [
        .. TypeUses.In(project)
            .OrderBy(edge => edge.ToString(), StringComparer.Ordinal)
            .DistinctBy(edge => (edge.From, edge.To)),
    ];

    /// <summary>The shortest cycle through each folder that is on one.</summary>
    public IEnumerable<string> Cycles() => edges.Select(edge => edge.From).Distinct()
        .Select(ShortestCycle).OfType<Dependency[]>()
        .DistinctBy(cycle => string.Join(' ', cycle.Select(edge => edge.From).Order(StringComparer.Ordinal)))
        .Select(Describe);

    /// <summary>What goes against an order of folders, lowest first, in which each uses only those before it.</summary>
    public IEnumerable<string> Breaches(IReadOnlyList<string> layers)
    {
        var heights = layers.Index().ToDictionary(layer => layer.Item, layer => layer.Index);
        var unlisted = edges.SelectMany(edge => new[] { edge.From, edge.To }).Except(layers);
        var upward =
            from edge in edges
            where heights.ContainsKey(edge.From) && heights.ContainsKey(edge.To)
            where heights[edge.From] < heights[edge.To]
            select edge.ToString();
        return [.. unlisted.Select(folder => $"{folder} is not among the layers"), .. upward];
    }

    private static string Describe(Dependency[] cycle)
    {
        var folders = cycle.Select(edge => edge.From).Append(cycle[0].From);
        return string.Join(" -> ", folders) + string.Concat(cycle.Select(edge => $"\n  {edge}"));
    }

    private Dependency[]? ShortestCycle(string start)
    {
        var paths = new Queue<Dependency[]>([[]]);
        var reached = new HashSet<string>();
        while (paths.TryDequeue(out var path))
        {
            var end = path is [.., var last] ? last.To : start;
            foreach (var edge in edges.Where(edge => edge.From == end))
            {
                if (edge.To == start)
                    return [.. path, edge];
                if (reached.Add(edge.To))
                    paths.Enqueue([.. path, edge]);
            }
        }

        return null;
    }
}
