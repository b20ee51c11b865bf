using CropLang.Solver.Relaxations;
using CropLang.Solver.Search;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// The tree search as it suits neighbours: no LP, branches that are tried out first, and a plan mended at each node.
/// </summary>
internal static class NeighbourSearch
{
    // Trying more branches makes the tree smaller, and each costs two relaxations.
    private const int Lookahead = 6;

    public static TreeSearch On(Job job, SearchTree tree, AugmentedLagrangian relaxation, bool isComplete) =>
        new(job, tree, relaxation) { Lookahead = Lookahead, IsComplete = isComplete, OnPlan = new Mending(job).AtNode };
}
