namespace CropLang.Solver.Branching;

/// <summary>
/// The nodes that wait. The one of least bound comes first, the deepest among equals. Once very many wait, new ones go
/// on a stack instead, which grows only with the depth of the tree: memory stays bounded.
/// </summary>
internal sealed class OpenNodes(int mostQueued = 200_000)
{
    private readonly PriorityQueue<Node, (double Bound, int Height, long Age)> queue = new();
    private readonly Stack<(Node Node, double LeastBound)> stack = new();
    private long pushed;

    public int Count => queue.Count + stack.Count;

    /// <summary>The least bound of them all; infinite if none waits.</summary>
    public double Bound => Math.Min(queue.TryPeek(out _, out var first) ? first.Bound : double.PositiveInfinity, StackBound);

    private double StackBound => stack.TryPeek(out var top) ? top.LeastBound : double.PositiveInfinity;

    public void Push(Node node)
    {
        if (queue.Count < mostQueued)
            queue.Enqueue(node, (node.Bound, -node.Depth, -++pushed));
        else
            stack.Push((node, Math.Min(node.Bound, StackBound)));
    }

    public Node? Pop() => stack.TryPop(out var top) ? top.Node : queue.TryDequeue(out var node, out _) ? node : null;
}
