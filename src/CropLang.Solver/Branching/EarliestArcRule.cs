using CropLang.Solver.Core;
using CropLang.Solver.Master;

namespace CropLang.Solver.Branching;

/// <summary>
/// Alfandari et al., section 4.2: in the earliest period with a fractional arc, the most fractional one. Up to that
/// period all the rotations of a plot agree, so a move there is a single arc.
/// </summary>
internal sealed class EarliestArcRule(Problem problem) : IBranchingRule
{
    public static double Fractionality(double flow) => Math.Abs(flow - Math.Round(flow)) is > 1e-6 and var distance ? distance : 0;

    public Branch? Choose(MasterSolution solution, Restrictions restrictions) => Choose(solution.Flows());

    public Branch? Choose(Dictionary<(int Class, int Move), double> flows) => flows
        .Where(pair => Fractionality(pair.Value) > 0)
        .OrderBy(pair => problem.Classes[pair.Key.Class].Graph.Moves.ElementAtOrDefault(pair.Key.Move).Start is > 0 and var start ? start : int.MaxValue)
        .ThenByDescending(pair => Fractionality(pair.Value))
        .Select(pair => new Branch(pair.Key.Class, [pair.Key.Move], pair.Value, (int)pair.Value))
        .FirstOrDefault();
}
