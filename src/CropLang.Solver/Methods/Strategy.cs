using CropLang.Solver.Compact;
using CropLang.Solver.Core;

namespace CropLang.Solver.Methods;

/// <summary>What <c>auto</c> does with a problem. It goes by the size and kind of the lowered form alone.</summary>
/// <param name="UsesMaster">Column generation gives the bound; otherwise the augmented Lagrangian does.</param>
/// <param name="HasNeighbours">Some conflicts lie between plots.</param>
/// <param name="CompactSize">About how many variables the compact model has.</param>
internal sealed record Strategy(bool UsesMaster, bool HasNeighbours, long CompactSize)
{
    /// <summary>Beyond this, HiGHS seldom gets past the root in a minute, and its core is better spent searching.</summary>
    public const int LargestCompactModel = 20_000;

    // With more rows of conflicts and preferences than this, the master's LP costs more than all the pricing.
    private const int MostConflictRowsInMaster = 4_000;

    public bool TriesCompact => CompactSize <= LargestCompactModel;

    /// <summary>The choices and why, for <c>crop explain</c>.</summary>
    public IEnumerable<string> Reasons =>
    [
        (UsesMaster
            ? "bound: column generation, since the master is a small linear program"
            : "bound: an augmented Lagrangian, since the master is mostly rows between plantings")
            + (HasNeighbours ? "; then cuts from pairs, triangles and odd cycles of neighbours" : ""),
        "plans: local search that re-prices one plot at a time" + (HasNeighbours ? ", starting from one rotation for each colour of the layout" : ""),
        "proof: " + (UsesMaster ? "branch and price" : HasNeighbours ? "branching on what a plot grows in a period, with the same Lagrangian bound" : "the bound itself")
            + (TriesCompact ? FormattableString.Invariant($", and the compact model on HiGHS, since it has only about {CompactSize:N0} variables") : ""),
    ];

    public static Strategy For(Problem problem)
    {
        var hasNeighbours = problem.Conflicts.Neighbours.Any(beside => beside.Length > 0);
        var conflictsDominate = (hasNeighbours && problem.Lower.Length == 0)
            || problem.Conflicts.RowCount + Enumerable.Range(0, problem.Lower.Length).Count(problem.IsSoft) > MostConflictRowsInMaster;
        return new Strategy(problem.HasUnlimitedClass || !conflictsDominate, hasNeighbours, CompactModel.Size(problem));
    }
}
