using CropLang.Solver.Model;

namespace CropLang.Solver.Sharing;

/// <summary>A solution of a relaxation of the whole problem.</summary>
/// <param name="Problem">What was relaxed: the same classes and moves, perhaps with cuts as further rows.</param>
/// <param name="Plan">With the prices of those rows.</param>
internal sealed record RootPlan(Problem Problem, FractionalPlan Plan);
