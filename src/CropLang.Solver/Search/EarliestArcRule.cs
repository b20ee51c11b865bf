using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>
/// Alfandari et al., section 4.2: in the earliest period with a fractional arc, the most fractional one. Up to that
/// period all the rotations of a plot agree, so a move there is a single arc.
/// </summary>
internal sealed class EarliestArcRule(Problem problem) : IBranchingRule
{
    public IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions) =>
        Earliest(plan.Flows()) is { } branch ? [branch] : [];

    public Branch? Earliest(Dictionary<(int Class, int Move), double> flows) => flows
        .Where(pair => Tolerances.Fractionality(pair.Value) > 0 && pair.Value < Tolerances.MostPlots)
        .OrderBy(pair => StartOf(problem.Classes[pair.Key.Class], pair.Key.Move))
        .ThenByDescending(pair => Tolerances.Fractionality(pair.Value))
        .Select(pair => new Branch(pair.Key.Class, [pair.Key.Move], pair.Value, (int)pair.Value))
        .FirstOrDefault();

    private static int StartOf(PlotClass plots, int move) =>
        move == plots.Use ? int.MaxValue : plots.Graph.Moves[move].Start;
}
