using CropLang.Solver.Core;

namespace CropLang.Solver.Methods;

/// <summary>The methods for models without trees, by the names that users give.</summary>
internal static class MethodTable
{
    public static IReadOnlyDictionary<string, Action<Job>> ByName { get; } = new Dictionary<string, Action<Job>>
    {
        ["auto"] = AutoMethod.Run,
        ["compact"] = CompactMethod.Run,
        ["bpc"] = PaperMethods.BranchAndPriceAndCut,
        ["restricted-master"] = PaperMethods.RestrictedMaster,
        ["icgh"] = PaperMethods.IntegerColumnGeneration,
        ["lr"] = ClusterMethods.Relaxation,
        ["lc"] = ClusterMethods.RelaxationWithClusters,
        ["ld"] = ClusterMethods.Decomposition,
        ["cglc"] = ClusterMethods.ColumnsOfClusters,
        ["cgld"] = ClusterMethods.ColumnsOfDecomposition,
        ["cgsa"] = ClusterMethods.ColumnsOfPlots,
    };
}
