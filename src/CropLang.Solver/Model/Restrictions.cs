namespace CropLang.Solver.Model;

/// <summary>
/// What holds at a node of the search beyond the model: barred moves, plots that must be used, and rows.
/// </summary>
internal sealed class Restrictions(Problem problem)
{
    private readonly bool[]?[] barred = new bool[problem.Classes.Length][];

    /// <summary>By class: whether its idle rotations are barred.</summary>
    public bool[] MustUse { get; } = new bool[problem.Classes.Length];

    public List<MoveRow> Rows { get; } = [];

    /// <summary>
    /// The preferences that are missed by more than their tolerance, and so cost from their very side.
    /// </summary>
    public HashSet<int> Missed { get; } = [];

    public void Bar(int plotClass, int move)
    {
        var own = barred[plotClass] ??= new bool[problem.Classes[plotClass].Costs.Length];
        own[move] = true;
    }

    public bool Bars(int plotClass, int move) => barred[plotClass]?[move] ?? false;

    public bool Allows(Column column)
    {
        var moves = column.Rotation.Moves;
        if (MustUse[column.Class] && (moves.Length == 0 || moves[^1] != problem.Classes[column.Class].Use))
            return false;
        if (barred[column.Class] is not { } own)
            return true;
        foreach (var move in moves)
        {
            if (own[move])
                return false;
        }

        return true;
    }

    public void BarPrices(int plotClass, Span<double> prices)
    {
        var own = barred[plotClass].AsSpan();
        for (var move = 0; move < own.Length; move++)
        {
            if (own[move])
                prices[move] = double.PositiveInfinity;
        }
    }
}
