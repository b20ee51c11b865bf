using CropLang.Solver.Core;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Branching;

/// <summary>A node that is bounded and waits to be split.</summary>
/// <param name="Node">The node.</param>
/// <param name="Start">Where its relaxation ended.</param>
/// <param name="Branches">The ways to split it; none if it is done with.</param>
internal sealed record BoundedNode(Node Node, Mixture Start, IReadOnlyList<Branch> Branches);

/// <summary>The open nodes of a <see cref="LagrangianBranching"/>, and what it has learnt about branches. Any number of threads may work on it.</summary>
internal sealed class SharedTree
{
    // Once the open nodes hold so many multipliers, further ones start from the root's, and keep only their best branch.
    private const long MostMultipliers = 30_000_000;

    private readonly Lock gate = new();
    private readonly Mixture rootStart;
    private readonly OccupancyRule rule;
    private readonly OpenNodes open = new();
    private readonly Dictionary<Node, BoundedNode> waiting = [];
    private readonly HashSet<Node> running = [];
    private double closedBound = double.PositiveInfinity;
    private volatile bool isFinished;

    public SharedTree(Problem problem, AugmentedLagrangian root)
    {
        (rootStart, rule) = (root.Save(), new OccupancyRule(problem));
        Replace(null, [Describe(new Node(problem.Costs.RoundUp(root.Bound)) { Cost = root.Bound }, root)]);
    }

    /// <summary>Whether no node is left. That is no proof if some had nothing to branch on.</summary>
    public bool IsFinished => isFinished;

    /// <summary>A node that is still open, as its relaxation leaves it.</summary>
    public BoundedNode Describe(Node node, AugmentedLagrangian relaxation)
    {
        var (flows, start) = (relaxation.Solution().Flows(), relaxation.Save());
        lock (gate)
            return new BoundedNode(node, start, rule.Candidates(flows, start.Multipliers));
    }

    /// <summary>Null if no node waits just now.</summary>
    public BoundedNode? Take()
    {
        lock (gate)
        {
            if (open.Pop() is not { } node || !waiting.Remove(node, out var bounded))
                return null;
            running.Add(node);
            return bounded;
        }
    }

    /// <summary>The most promising of some branches, by all that is known now.</summary>
    public Branch? Choose(IEnumerable<Branch> branches)
    {
        lock (gate)
            return branches.MaxBy(rule.Score);
    }

    public void Learn(Node node)
    {
        lock (gate)
            rule.Learn(node, node.Cost - node.Parent!.Cost);
    }

    /// <summary>Puts the parts of a node that was taken in its place, and returns the bound of the whole tree.</summary>
    public double Replace(Node? taken, IEnumerable<BoundedNode> parts)
    {
        lock (gate)
        {
            foreach (var part in parts)
            {
                if (part.Branches.Count == 0)
                {
                    closedBound = Math.Min(closedBound, part.Node.Bound);
                    continue;
                }

                var hasRoom = waiting.Count * (1000L + rootStart.Multipliers.Rows.Length + rootStart.Multipliers.Conflicts.Length + (50 * rootStart.Shares.Length)) < MostMultipliers;
                waiting.Add(part.Node, hasRoom ? part : new BoundedNode(part.Node, rootStart, [part.Branches[0]]));
                open.Push(part.Node);
            }

            running.Remove(taken!);
            isFinished = open.Count + running.Count == 0;
            return running.Select(node => node.Bound).Append(open.Bound).Append(closedBound).Min();
        }
    }
}
