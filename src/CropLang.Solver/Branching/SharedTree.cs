using CropLang.Solver.Core;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Branching;

/// <summary>The open nodes of a <see cref="LagrangianBranching"/>, each with the multipliers of its parent. Any number of threads may work on it.</summary>
internal sealed class SharedTree
{
    // Once the open nodes hold so many multipliers, further ones start from the root's.
    private const long MostMultipliers = 30_000_000;

    private readonly Lock gate = new();
    private readonly VolumeStart root;
    private readonly OccupancyRule rule;
    private readonly OpenNodes open = new();
    private readonly Dictionary<Node, VolumeStart> starts = [];

    // The nodes that threads are working on, with their bounds when they were taken.
    private readonly Dictionary<Node, double> running = [];
    private double closedBound = double.PositiveInfinity;
    private volatile bool isFinished;

    public SharedTree(Problem problem, VolumeStart root, double bound)
    {
        (this.root, rule) = (root, new OccupancyRule(problem));
        open.Push(new Node(bound));
    }

    /// <summary>Whether no node is left. That is no proof if some had nothing to branch on.</summary>
    public bool IsFinished => isFinished;

    /// <summary>Null if no node waits just now.</summary>
    public (Node Node, VolumeStart Start)? Take()
    {
        lock (gate)
        {
            if (open.Pop() is not { } node)
                return null;
            running.Add(node, node.Bound);
            return (node, starts.Remove(node, out var start) ? start : root);
        }
    }

    /// <summary>Hands back a node, with its relaxation if it is to be split, and returns the bound of the whole tree.</summary>
    public double Finish(Node node, double? rise, VolumeAlgorithm? relaxation)
    {
        var (flows, start) = (relaxation?.Flows(), relaxation?.Save());
        lock (gate)
        {
            running.Remove(node);
            if (rise is { } learnt && double.IsFinite(learnt))
                rule.Learn(node, learnt);
            if (start is not null && rule.Choose(flows!, start.Center) is { } branch)
            {
                foreach (var child in new[] { new Node(node, branch, isUp: false), new Node(node, branch, isUp: true) })
                {
                    open.Push(child);
                    if ((long)starts.Count * (start.Loads.Length + start.Activities.Length) < MostMultipliers)
                        starts.Add(child, start);
                }
            }
            else
            {
                closedBound = Math.Min(closedBound, node.Bound);
            }

            isFinished = open.Count + running.Count == 0;
            return running.Values.Append(open.Bound).Append(closedBound).Min();
        }
    }
}
