using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>
/// The nodes that wait. The one of least bound comes first, the deepest among equals. Once very many wait, new ones go
/// on a stack instead, which grows only with the depth of the tree: memory stays bounded.
/// </summary>
internal sealed class OpenNodes(int mostQueued = 200_000)
{
    private readonly PriorityQueue<Node, (double Bound, int Height, long Age)> queue = new();
    private readonly Stack<(Node Node, Bound Least)> stack = new();
    private long pushed;

    public int Count => queue.Count + stack.Count;

    /// <summary>The least bound of them all.</summary>
    public Bound Bound => queue.TryPeek(out var first, out _) ? Bound.Min(first.Bound, StackBound) : StackBound;

    private Bound StackBound => stack.TryPeek(out var top) ? top.Least : Bound.Infeasible;

    public void Push(Node node)
    {
        pushed++;
        if (queue.Count < mostQueued)
            queue.Enqueue(node, (node.Bound.Safe, -node.Depth, -pushed));
        else
            stack.Push((node, Bound.Min(node.Bound, StackBound)));
    }

    public Node? Pop()
    {
        if (stack.TryPop(out var top))
            return top.Node;
        return queue.TryDequeue(out var node, out _) ? node : null;
    }
}
