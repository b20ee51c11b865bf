using CropLang.Solver.Compact;
using CropLang.Solver.Core;

namespace CropLang.Solver.Methods;

/// <summary>What <c>auto</c> does with a problem. It goes by the size and kind of the lowered form alone.</summary>
/// <param name="UsesMaster">Column generation gives the bound; otherwise the volume algorithm does.</param>
/// <param name="TriesQuotient">Plots of one colour are first given one rotation.</param>
/// <param name="CompactSize">About how many variables the compact model has.</param>
internal sealed record Strategy(bool UsesMaster, bool TriesQuotient, long CompactSize)
{
    /// <summary>Beyond this, HiGHS seldom gets past the root in a minute, and its core is better spent searching.</summary>
    public const int LargestCompactModel = 20_000;

    // With more rows of conflicts than this, the master's LP costs more than all the pricing.
    private const int MostConflictRowsInMaster = 4_000;

    public bool TriesCompact => CompactSize <= LargestCompactModel;

    /// <summary>The choices and why, for <c>crop explain</c>.</summary>
    public IEnumerable<string> Reasons =>
    [
        UsesMaster
            ? "bound: column generation, since the master is a small linear program"
            : "bound: Lagrangian pricing by the volume algorithm, since the master is mostly conflict rows",
        "plans: local search that re-prices one plot at a time" + (TriesQuotient ? ", starting from one rotation for each colour of the layout" : ""),
        FormattableString.Invariant(TriesCompact
            ? (FormattableString)$"proof: the compact model on HiGHS, since it has only about {CompactSize:N0} variables"
            : $"proof: only if the bound meets the plan, since the compact model has about {CompactSize:N0} variables"),
    ];

    public static Strategy For(Problem problem)
    {
        var conflictsDominate = problem.Conflicts.RowCount > (problem.Lower.Length == 0 ? 0 : MostConflictRowsInMaster);
        var usesMaster = problem.HasUnlimitedClass || !conflictsDominate;
        return new Strategy(usesMaster, !usesMaster && problem.Conflicts.Neighbours.Any(beside => beside.Length > 0), CompactModel.Size(problem));
    }
}
