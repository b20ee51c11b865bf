using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Compiler.Emit;

/// <summary>The label of a slot, plus the cost of a move or of none (-1). Both count from their step's first.</summary>
internal readonly record struct SweepTerm(int Slot, int Move);

/// <summary>
/// What a step computes: each slot is the minimum of its terms. The junctions come first, and add no cost.
/// </summary>
/// <param name="Junctions">How many of the slots are junctions.</param>
/// <param name="Slots">The terms of each slot.</param>
/// <param name="IsReadLater">By slot: whether anything but this step reads it.</param>
internal sealed record SweepShape(int Junctions, SweepTerm[][] Slots, bool[] IsReadLater)
{
    public int TermCount { get; } = Slots.Sum(terms => terms.Length);
}

/// <summary>
/// The shortest-path recursion of a graph as a list of operations, which the table-driven kernel interprets and the
/// generated one unrolls. Step <c>t</c> computes the minima that arcs out of layer <c>t - 1</c> share, then the labels
/// of layer <c>t</c>. Steps that do the same at another offset have one shape.
/// </summary>
internal sealed class SweepProgram
{
    /// <summary>
    /// The numbers that <see cref="Table"/> begins with for each step: first slot, first move, shape, and where the
    /// shape's code starts.
    /// </summary>
    public const int StepSize = 4;

    public SweepProgram(CropSequenceGraph graph)
    {
        Graph = graph;
        var minima = new SharedMinima();
        var layers = Enumerable.Range(0, graph.LayerCount).Select(layer => Factor(layer, minima)).ToArray();
        IReadOnlyList<int[]> JunctionsOfStep(int step) =>
            step > 0 || graph.IsCyclic ? layers[Before(step)].Junctions : [];

        FirstSlot = new int[graph.LayerCount + 1];
        for (var step = 0; step < graph.LayerCount; step++)
            FirstSlot[step + 1] = FirstSlot[step] + JunctionsOfStep(step).Count + NodesIn(step);
        SlotOf = [.. graph.LayerOf.Select((layer, node) => FirstSlot[layer + 1] - (graph.FirstNode[layer + 1] - node))];

        // A slot of a later step is read from the lap before.
        int SlotSeenFrom(int step, int layer, int item)
        {
            var isNode = item < NodesIn(layer);
            var slot = isNode ? SlotOf[graph.FirstNode[layer] + item] : FirstSlot[layer + 1] + item - NodesIn(layer);
            return slot - FirstSlot[step] - (layer >= step ? SlotCount : 0);
        }

        var arrivals = layers
            .SelectMany((layer, tail) => layer.Departures.Select(way => (Layer: tail, way.Item, way.Move, way.Head)))
            .ToLookup(arrival => arrival.Head);
        SweepTerm[] JunctionTerms(int step, int[] items) =>
            [.. items.Select(item => new SweepTerm(SlotSeenFrom(step, Before(step), item), -1))];
        SweepTerm[] NodeTerms(int step, int node) => [.. arrivals[node]
            .OrderBy(way => way.Move)
            .Select(way => new SweepTerm(SlotSeenFrom(step, way.Layer, way.Item), way.Move - graph.FirstMove[step]))];
        var steps = Enumerable.Range(0, graph.LayerCount).Select(step => (SweepTerm[][])
        [
            .. JunctionsOfStep(step).Select(items => JunctionTerms(step, items)),
            .. Enumerable.Range(graph.FirstNode[step], NodesIn(step)).Select(node => NodeTerms(step, node)),
        ]).ToArray();

        Reach = -steps.SelectMany(slots => slots).SelectMany(terms => terms).Select(term => term.Slot).Append(0).Min();
        (Shapes, ShapeOf, Table) = Encode(steps);
    }

    public CropSequenceGraph Graph { get; }

    /// <summary>By step, and one more.</summary>
    public int[] FirstSlot { get; }

    /// <summary>The slots of one lap.</summary>
    public int SlotCount => FirstSlot[Graph.LayerCount];

    /// <summary>By node.</summary>
    public int[] SlotOf { get; }

    /// <summary>How many slots before its first a step may read.</summary>
    public int Reach { get; }

    public IReadOnlyList<SweepShape> Shapes { get; }

    /// <summary>By step.</summary>
    public int[] ShapeOf { get; }

    /// <summary>
    /// The steps, then the code of each shape: the numbers of junctions, of nodes with one term, and of other nodes. A
    /// junction is its number of terms and their slots. A node is its slot, its number of terms unless that is one, and
    /// a slot and a move for each. Slots and moves are offsets in bytes for one lane, which an address can scale for
    /// free.
    /// </summary>
    public int[] Table { get; }

    /// <summary>All that generated code depends on. A longer horizon often only repeats the same shapes.</summary>
    public IEnumerable<int> Structure =>
    [
        Graph.IsCyclic ? 1 : 0,
        Shapes.Count,
        .. Table.Skip(StepSize * ShapeOf.Length),
        .. Shapes.SelectMany(shape => shape.IsReadLater).Select(isRead => isRead ? 1 : 0),
    ];

    private static List<int> CodeOf(SweepShape shape)
    {
        var nodes = Enumerable.Range(shape.Junctions, shape.Slots.Length - shape.Junctions)
            .ToLookup(slot => shape.Slots[slot].Length == 1);
        List<int> code = [shape.Junctions, nodes[true].Count(), nodes[false].Count()];
        foreach (var terms in shape.Slots.Take(shape.Junctions))
            code.AddRange([terms.Length, .. terms.Select(term => sizeof(double) * term.Slot)]);

        // In the order of their lengths, so that the processor foresees where each loop ends.
        foreach (var slot in nodes[true].Concat(nodes[false].OrderBy(slot => shape.Slots[slot].Length)))
        {
            code.Add(sizeof(double) * slot);
            if (shape.Slots[slot].Length != 1)
                code.Add(shape.Slots[slot].Length);
            foreach (var term in shape.Slots[slot])
                code.AddRange([sizeof(double) * term.Slot, sizeof(double) * term.Move]);
        }

        return code;
    }

    private int NodesIn(int layer) => Graph.FirstNode[layer + 1] - Graph.FirstNode[layer];

    private int Before(int step) => (step + Graph.LayerCount - 1) % Graph.LayerCount;

    // Arcs with one move and one head need the move's cost added only once, to the minimum of their tails.
    private (IReadOnlyList<int[]> Junctions, (int Item, int Move, int Head)[] Departures) Factor(
        int layer, SharedMinima minima)
    {
        var first = Graph.FirstNode[layer];
        var (from, to) = (Graph.FirstArc[first], Graph.FirstArc[Graph.FirstNode[layer + 1]]);
        var sets = new Interner<int[]>(ArrayComparer<int>.Instance);
        var bundles = new ArraySegment<Arc>(Graph.Arcs, from, to - from)
            .GroupBy(arc => (arc.Move, arc.Head), arc => arc.Tail - first)
            .Select(bundle => (bundle.Key, Set: sets.Add([.. bundle])))
            .ToList();
        var (junctions, itemOfSet) = minima.Plan(sets.Items, NodesIn(layer));
        return (junctions, [.. bundles.Select(bundle => (itemOfSet[bundle.Set], bundle.Key.Move, bundle.Key.Head))]);
    }

    private (IReadOnlyList<SweepShape>, int[], int[]) Encode(SweepTerm[][][] steps)
    {
        var isReadLater = new bool[SlotCount];
        var readByLaterSteps = steps.SelectMany((slots, step) => slots
            .SelectMany(terms => terms)
            .Where(term => term.Slot < 0)
            .Select(term => FirstSlot[step] + term.Slot));
        foreach (var slot in SlotOf.Concat(readByLaterSteps))
            isReadLater[(slot + SlotCount) % SlotCount] = true;

        var keys = new Interner<int[]>(ArrayComparer<int>.Instance);
        var (shapes, codeStarts, shapeOf) = (new List<SweepShape>(), new List<int>(), new int[steps.Length]);
        var table = new List<int>(new int[StepSize * steps.Length]);
        for (var step = 0; step < steps.Length; step++)
        {
            var slots = steps[step];
            var ownFlags = new ArraySegment<bool>(isReadLater, FirstSlot[step], slots.Length);
            var shape = new SweepShape(slots.Length - NodesIn(step), slots, [.. ownFlags]);
            var code = CodeOf(shape);
            shapeOf[step] = keys.Add([.. code, .. shape.IsReadLater.Select(isRead => isRead ? 1 : 0)]);
            if (shapeOf[step] == shapes.Count)
            {
                shapes.Add(shape);
                codeStarts.Add(table.Count);
                table.AddRange(code);
            }

            var at = StepSize * step;
            table[at] = FirstSlot[step];
            table[at + 1] = Graph.FirstMove[step];
            table[at + 2] = shapeOf[step];
            table[at + 3] = codeStarts[shapeOf[step]];
        }

        return (shapes, shapeOf, [.. table]);
    }
}
