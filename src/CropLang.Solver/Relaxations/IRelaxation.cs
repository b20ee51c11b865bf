using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations;

/// <summary>Where a relaxation stood, for going on from there under more restrictions.</summary>
internal sealed record WarmStart(Multipliers Multipliers, (Pattern Pattern, double Weight)[] Shares);

/// <summary>What a relaxation has found out about a part of the problem.</summary>
/// <param name="Bound">Valid however it ended.</param>
/// <param name="Cost">Its estimate of its own optimum, for judging branches.</param>
/// <param name="Plan">Null if it was cut off, or failed.</param>
internal sealed record NodeBound(Bound Bound, double Cost, FractionalPlan? Plan)
{
    public WarmStart? Start { get; init; }
}

/// <summary>A way to bound the nodes of a search tree. One for each thread.</summary>
internal interface IRelaxation
{
    /// <summary>Whether its plans are optima, so that more effort gains nothing on a whole-numbered one.</summary>
    bool IsExact { get; }

    /// <summary>May stop as soon as the bound, which is at least <paramref name="known"/>, cuts the node off.</summary>
    NodeBound Solve(Restrictions restrictions, WarmStart? start, Bound known);
}
