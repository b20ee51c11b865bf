using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;

namespace CropLang.Solver.Relaxations;

/// <summary>Plots differ in what they have at stake, and so do the prices that their rows need.</summary>
internal static class Stakes
{
    /// <summary>A conflict counts for at least this share of the typical stake, so that its price moves.</summary>
    public const double LeastShare = 0.01;

    /// <summary>Always positive.</summary>
    public static double Typical(Problem problem)
    {
        var mean = problem.Stakes.Average();
        return mean > 0 ? mean : 1;
    }

    /// <summary>That of its second richest occupant, since a price need only drive out all but one.</summary>
    public static double Of(Conflict conflict, Problem problem) =>
        conflict.Occupants.Select(occupant => problem.Stakes[occupant.Class]).OrderDescending().Take(2).Min();
}
