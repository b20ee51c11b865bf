using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Search;

internal enum NodeState
{
    /// <summary>Its relaxation is yet to be solved.</summary>
    New,

    /// <summary>It is bounded, and has branches to choose from.</summary>
    Fractional,

    /// <summary>It is bounded and still open, but its relaxation shows no way to split it.</summary>
    Stuck,

    /// <summary>It is done with. Its bound stays part of the tree's.</summary>
    Closed,
}

/// <summary>A part of the search: its parent's, with one more decision.</summary>
internal sealed class Node
{
    public Node(Bound bound) => Bound = bound;

    public Node(Node parent, Decision decision)
    {
        Parent = parent;
        Decision = decision;
        Bound = parent.Bound;
        Depth = parent.Depth + 1;
        Start = parent.Start;
        IsPastHighs = parent.IsPastHighs;
    }

    public Node? Parent { get; }

    public Decision? Decision { get; }

    public int Depth { get; }

    public NodeState State { get; set; }

    /// <summary>No plan of this node costs less.</summary>
    public Bound Bound { get; set; }

    /// <summary>The relaxation's cost here, once it is solved.</summary>
    public double Cost { get; set; }

    /// <summary>Where its relaxation ended, or before that its parent's. Only open nodes keep it.</summary>
    public WarmStart? Start { get; set; }

    /// <summary>The ways to split a fractional node.</summary>
    public IReadOnlyList<Branch> Branches { get; set; } = [];

    /// <summary>The relaxation's plan at a stuck node, if it has one.</summary>
    public FractionalPlan? Plan { get; set; }

    /// <summary>Whether the compact model has been tried on this node or one above, and did not settle it.</summary>
    public bool IsPastHighs { get; set; }

    /// <summary>Its own and those of its ancestors.</summary>
    public IEnumerable<Decision> Decisions()
    {
        for (var node = this; node.Parent is not null; node = node.Parent)
            yield return node.Decision!;
    }

    /// <summary>The least and the most plots of a class that its decisions let make one move.</summary>
    public (int Least, int Most) Range(int plotClass, int move)
    {
        var least = 0;
        var most = int.MaxValue;
        foreach (var (branch, isUp) in Decisions().OfType<Side>())
        {
            if (branch.Class != plotClass || branch.Moves is not [var only] || only != move)
                continue;
            if (isUp)
                least = Math.Max(least, branch.Split + 1);
            else
                most = Math.Min(most, branch.Split);
        }

        return (least, most);
    }

    public Restrictions ToRestrictions(Problem problem)
    {
        var restrictions = new Restrictions(problem);
        foreach (var decision in Decisions())
            decision.Apply(problem, restrictions);
        WorkClock.Spend(Effort.Item * 10 * Depth);
        return restrictions;
    }

    /// <summary>Lets go of what only an open node needs. Its children still hold the node itself.</summary>
    public void Shed()
    {
        Start = null;
        Branches = [];
        Plan = null;
    }
}
