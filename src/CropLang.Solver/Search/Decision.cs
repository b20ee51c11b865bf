using CropLang.Solver.Model;

namespace CropLang.Solver.Search;

/// <summary>What sets a node of the search apart from its parent.</summary>
internal abstract record Decision
{
    /// <summary>What it asks of the moves, if anything.</summary>
    public abstract MoveRow? Row { get; }

    public abstract void Apply(Problem problem, Restrictions restrictions);
}

/// <summary>One side of a branch.</summary>
internal sealed record Side(Branch Branch, bool IsUp) : Decision
{
    public override MoveRow Row { get; } = new(
        [.. Branch.Moves.Select(move => new MoveTerm(Branch.Class, move, 1))],
        IsUp ? Branch.Split + 1 : double.NegativeInfinity,
        IsUp ? double.PositiveInfinity : Branch.Split);

    /// <summary>It bars moves where it can, which keeps it out of the master. One on several plots is a row.</summary>
    public override void Apply(Problem problem, Restrictions restrictions)
    {
        var (c, moves, _, split) = Branch;
        var plots = problem.Classes[c];
        if (!IsUp && split == 0)
            Array.ForEach(moves, move => restrictions.Bar(c, move));
        else if (!IsUp || split + 1 != plots.Count)
            restrictions.Rows.Add(Row);
        else if (moves[0] == plots.Use)
            restrictions.MustUse[c] = true;
        else
            RequireOfAll(problem, restrictions);
    }

    private void RequireOfAll(Problem problem, Restrictions restrictions)
    {
        var (c, moves, _, _) = Branch;
        var graph = problem.Classes[c].Graph;
        var hasFallow = Array.Exists(moves, move => graph.Moves[move].IsFallow);
        restrictions.MustUse[c] |= !hasFallow || problem.IdleRotations[c].Contains(Rotation.None);
        foreach (var move in graph.MovesStandingIn(Branch.Occupation?.Period ?? graph.Moves[moves[0]].Start))
        {
            if (Array.IndexOf(moves, move) < 0)
                restrictions.Bar(c, move);
        }
    }
}

/// <summary>
/// A preference is met, or it is missed. A miss within the tolerance is free and a larger one costs in full, which no
/// linear relaxation can tell, so a proof may need the two apart.
/// </summary>
/// <param name="Preference">Its row in the model.</param>
/// <param name="Met">That row as one that must hold, or null on the side where it is missed.</param>
internal sealed record Verdict(int Preference, MoveRow? Met) : Decision
{
    public override MoveRow? Row => Met;

    public override void Apply(Problem problem, Restrictions restrictions)
    {
        if (Met is null)
            restrictions.Missed.Add(Preference);
        else
            restrictions.Rows.Add(Met);
    }
}
