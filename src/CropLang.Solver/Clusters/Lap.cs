namespace CropLang.Solver.Clusters;

/// <summary>One way for a plot to spend a period.</summary>
/// <param name="Next">Its state after the period.</param>
/// <param name="Move">The move that it begins, or <see cref="NoMove"/> if one goes on.</param>
/// <param name="Regret">How much dearer this makes the cheapest way to finish.</param>
/// <param name="Price">The multipliers of the conflicts that it takes up in the period.</param>
/// <param name="Takes">Those conflicts, a bit each.</param>
internal readonly record struct Step(int Next, int Move, double Regret, double Price, ulong Takes)
{
    public const int NoMove = -1;
}

/// <summary>
/// Rotations of one plot as an automaton that takes a step in every period. The states of each period count from 0.
/// </summary>
/// <param name="FirstState">By period: where its states begin in the next two tables.</param>
/// <param name="FirstStep">By state, and one more.</param>
/// <param name="MostPrice">By state: the highest price of its steps.</param>
/// <param name="Steps">By state, and then by ascending regret.</param>
/// <param name="Width">The most states of any period.</param>
/// <param name="IsIdle">Whether it is a rotation without a planting.</param>
internal sealed record Lap(int[] FirstState, int[] FirstStep, double[] MostPrice, Step[] Steps, int Width, bool IsIdle);
