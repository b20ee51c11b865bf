using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Search;

/// <summary>
/// The open nodes of a branch and bound, and what it has learnt about branches. Any number of threads may work on it.
/// </summary>
internal sealed class SearchTree(IBranchingRule rule)
{
    // Once the open nodes hold so many numbers, further ones start from the root's, and keep only their best branch.
    private const long MostNumbers = 30_000_000;

    // Rough sizes: of a node apart from its multipliers, and of each share of its warm start.
    private const long NumbersOfNode = 1000;
    private const long NumbersOfShare = 50;

    private readonly Lock gate = new();
    private readonly OpenNodes open = new();

    // Stuck nodes of an inexact relaxation are dear to settle, and a better plan may yet close them.
    private readonly OpenNodes postponed = new();
    private readonly HashSet<Node> taken = [];
    private Bound closed = Bound.Infeasible;
    private WarmStart? rootStart;
    private bool hasRoot;

    public bool IsFinished => Read(() => hasRoot && open.Count + postponed.Count + taken.Count == 0);

    public bool HasWaitingNode => Read(() => open.Count > 0 || (postponed.Count > 0 && taken.Count == 0));

    /// <summary>The least bound of the nodes that wait.</summary>
    public Bound WaitingBound => Read(() => open.Bound);

    public void Plant(Node root)
    {
        lock (gate)
        {
            rootStart = root.Start;
            open.Push(root);
            hasRoot = true;
        }
    }

    /// <summary>Null if no node waits just now.</summary>
    public Node? Take() => Read(() =>
    {
        var node = open.Pop() ?? (taken.Count == 0 ? postponed.Pop() : null);
        if (node is not null)
            taken.Add(node);
        return node;
    });

    /// <summary>Puts the parts of a node that was taken in its place, and returns the whole tree's bound.</summary>
    /// <param name="node">The node.</param>
    /// <param name="parts">Together they hold all its plans. It may be among them itself.</param>
    /// <param name="kept">One of the parts, which stays with the caller.</param>
    public Bound Replace(Node node, IReadOnlyList<Node> parts, Node? kept) => Read(() =>
    {
        taken.Remove(node);
        if (!parts.Contains(node))
            node.Shed();
        foreach (var part in parts)
        {
            if (part == kept)
                taken.Add(part);
            else
                File(part);
        }

        var held = taken.Select(other => other.Bound);
        return held.Append(open.Bound).Append(postponed.Bound).Aggregate(closed, Bound.Min);
    });

    public IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions) =>
        Read(() => rule.Candidates(plan, restrictions));

    public Branch Choose(IReadOnlyList<Branch> candidates) => Read(() => rule.Choose(candidates));

    public void Learn(Side side, double rise)
    {
        lock (gate)
            rule.Learn(side, rise);
    }

    private static long NumbersWith(WarmStart start)
    {
        var (rows, conflicts) = start.Multipliers;
        return NumbersOfNode + rows.Length + conflicts.Length + (NumbersOfShare * start.Shares.Length);
    }

    private void File(Node node)
    {
        if (node.State == NodeState.Closed)
        {
            closed = Bound.Min(closed, node.Bound);
            return;
        }

        if (rootStart is not null && open.Count * NumbersWith(rootStart) > MostNumbers)
        {
            node.Start = rootStart;
            node.Branches = [.. node.Branches.Take(1)];
        }

        var waiting = node.State == NodeState.Stuck ? postponed : open;
        waiting.Push(node);
    }

    private T Read<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }
}
