using CropLang.Solver.Papers;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Sharing;

namespace CropLang.Solver;

/// <summary>A method by the name that users give, and the models that it takes.</summary>
/// <param name="Name">As in <c>--method</c>.</param>
/// <param name="Run">The method.</param>
/// <param name="HasTrees">Whether its models have trees; null for both kinds.</param>
internal sealed record Method(string Name, Action<Job> Run, bool? HasTrees);

internal static class MethodTable
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new("auto", Workers.Run, HasTrees: null),
        new("compact", CompactMethods.Compact, HasTrees: null),
        new("bpc", LandMethods.BranchAndPriceAndCut, HasTrees: false),
        new("restricted-master", LandMethods.RestrictedMaster, HasTrees: false),
        new("icgh", LandMethods.IntegerColumnGeneration, HasTrees: false),
        new("lr", ClusterMethods.Relaxation, HasTrees: false),
        new("lc", ClusterMethods.RelaxationWithClusters, HasTrees: false),
        new("ld", ClusterMethods.Decomposition, HasTrees: false),
        new("cglc", ClusterMethods.ColumnsOfClusters, HasTrees: false),
        new("cgld", ClusterMethods.ColumnsOfDecomposition, HasTrees: false),
        new("cgsa", ClusterMethods.ColumnsOfPlots, HasTrees: false),
        new("cells", CompactMethods.Cells, HasTrees: true),
        new("aggregated", CompactMethods.Compact, HasTrees: true),
        new("benders", BendersMethod.Run, HasTrees: true),
    ];

    /// <exception cref="UnfitMethodException">The method does not take this kind of model.</exception>
    public static Action<Job> For(string name, bool hasTrees)
    {
        var method = All.First(method => method.Name == name);
        if (method.HasTrees != !hasTrees)
            return method.Run;
        var placers = All.Where(other => other.HasTrees != false).Select(other => other.Name);
        throw new UnfitMethodException(hasTrees
            ? $"it has trees, which only these methods place: {string.Join(", ", placers)}"
            : "it has no trees to place");
    }
}
