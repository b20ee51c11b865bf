namespace CropLang.Solver.Search;

/// <summary>Moves of one class that stand in one period, or its use alone: a plot makes at most one of them.</summary>
/// <param name="Class">The class.</param>
/// <param name="Moves">The moves.</param>
/// <param name="Flow">How many plots make one in the relaxation's plan.</param>
/// <param name="Split">One side has at most this many, the other more.</param>
internal sealed record Branch(int Class, int[] Moves, double Flow, int Split)
{
    /// <summary>What the moves have in common, if they do not all begin in one period.</summary>
    public Occupation? Occupation { get; init; }

    /// <summary>Tells the same question at another node from all others.</summary>
    public (int Class, int FirstMove, int MoveCount) Key => (Class, Moves[0], Moves.Length);

    /// <summary>How far a side moves the flow.</summary>
    public double Distance(bool isUp) => isUp ? Split + 1 - Flow : Flow - Split;
}
