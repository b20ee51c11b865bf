using CropLang.Solver.Core;
using CropLang.Solver.Master;

namespace CropLang.Solver.Branching;

/// <summary>Moves of one class that stand in one period, or its use alone: a plot makes at most one of them.</summary>
/// <param name="Class">The class.</param>
/// <param name="Moves">The moves.</param>
/// <param name="Flow">How many plots make one in the master's solution.</param>
/// <param name="Split">One branch has at most this many, the other more.</param>
internal sealed record Branch(int Class, int[] Moves, double Flow, int Split)
{
    /// <summary>What the moves have in common, if they do not all begin in one period.</summary>
    public Occupation? Occupation { get; init; }

    public (int, int, int) Key => (Class, Moves[0], Moves.Length);

    /// <summary>How far a branch moves the flow.</summary>
    public double Distance(bool isUp) => isUp ? Split + 1 - Flow : Flow - Split;
}

/// <summary>A part of the search: its parent's, with one more decision.</summary>
internal sealed class Node
{
    public Node(double bound) => Bound = bound;

    public Node(Node parent, Branch branch, bool isUp)
    {
        (Parent, Branch, IsUp, Bound, Depth) = (parent, branch, isUp, parent.Bound, parent.Depth + 1);
        Row = new MoveRow(
            [.. branch.Moves.Select(move => new MoveTerm(branch.Class, move, 1))], isUp ? branch.Split + 1 : double.NegativeInfinity, isUp ? double.PositiveInfinity : branch.Split);
    }

    public Node? Parent { get; }

    public Branch? Branch { get; }

    public bool IsUp { get; }

    public MoveRow? Row { get; }

    public int Depth { get; }

    /// <summary>No plan of this node costs less.</summary>
    public double Bound { get; set; }

    /// <summary>The master's cost here, once it is solved.</summary>
    public double Cost { get; set; }

    /// <summary>This node and its ancestors, but for the root.</summary>
    public IEnumerable<Node> Decisions()
    {
        for (var node = this; node.Parent is not null; node = node.Parent)
            yield return node;
    }

    /// <summary>Decisions bar moves where they can, which keeps them out of the master. Those on several plots are rows.</summary>
    public Restrictions ToRestrictions(Problem problem)
    {
        var restrictions = new Restrictions(problem);
        foreach (var node in Decisions())
        {
            var (c, moves, _, split) = node.Branch!;
            var plots = problem.Classes[c];
            if (!node.IsUp && split == 0)
                Array.ForEach(moves, move => restrictions.Bar(c, move));
            else if (!node.IsUp || split + 1 != plots.Count)
                restrictions.Rows.Add(node.Row!);
            else if (moves[0] == plots.Use)
                restrictions.MustUse[c] = true;
            else
                Require(problem, restrictions, c, moves, node.Branch.Occupation?.Period);
        }

        return restrictions;
    }

    private static void Require(Problem problem, Restrictions restrictions, int plotClass, int[] moves, int? period)
    {
        var graph = problem.Classes[plotClass].Graph;
        var first = graph.Moves[moves[0]];
        restrictions.MustUse[plotClass] |= !Array.Exists(moves, move => graph.Moves[move].IsFallow) || problem.IdleRotations[plotClass].Contains(Rotation.None);
        foreach (var move in graph.MovesStandingIn(period ?? first.Start))
        {
            if (Array.IndexOf(moves, move) < 0)
                restrictions.Bar(plotClass, move);
        }
    }
}
