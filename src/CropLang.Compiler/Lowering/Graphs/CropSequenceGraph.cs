namespace CropLang.Compiler.Lowering.Graphs;

/// <summary>
/// What a move finds on the plot, as far as any aggregate reads it, and which preferences mark it
/// (<see cref="SoftMarks"/>).
/// </summary>
internal sealed record MoveContext(int Previous, int Precrop, int[] States, int[] Marks);

/// <summary>A planting or a fallow period, in a context. All arcs of one move have the same coefficients.</summary>
internal readonly record struct Move(int Crop, int Start, int Duration, MoveContext Context)
{
    public bool IsFallow => Crop == 0;
}

internal readonly record struct Arc(int Tail, int Head, int Move);

/// <summary>
/// Where a path begins and ends. In a cyclic graph the sink lies in the source's layer, one lap later.
/// </summary>
internal readonly record struct Entry(int Source, int Sink);

/// <summary>The ways through a graph for one starting condition.</summary>
/// <param name="Entries">Each path of an entry is a rotation with at least one planting.</param>
/// <param name="IdleRotations">The moves of each valid rotation without any planting.</param>
internal sealed record GraphStart(Entry[] Entries, int[][] IdleRotations);

/// <summary>
/// The rotations of a plot as paths (Alfandari et al., section 2). A node is a period and a state; layer <c>t</c> holds
/// the nodes between periods <c>t</c> and <c>t + 1</c>. Nodes are numbered layer by layer, arcs by their tail, and
/// moves by the layer in which they end.
/// </summary>
internal sealed class CropSequenceGraph
{
    /// <summary>The most entries that <see cref="EntriesThrough"/> takes: one for each bit of a word.</summary>
    public const int EntriesAtOnce = 64;

    private readonly Lazy<ILookup<int, int>> standing;

    public CropSequenceGraph(
        int periods, bool isCyclic, int[] layers, Arc[] arcs, Move[] moves, Func<int, string> describeNode)
    {
        (Periods, IsCyclic) = (periods, isCyclic);
        (LayerOf, Arcs, Moves, DescribeNode) = (layers, arcs, moves, describeNode);
        FirstNode = Offsets(layers, LayerCount);
        FirstArc = Offsets(arcs.Select(arc => arc.Tail), layers.Length);
        FirstMove = Offsets(moves.Select(move => EndLayer(move, periods, isCyclic)), LayerCount);
        standing = new(() => moves
            .SelectMany((move, m) => PeriodsOf(move).Select(period => (period, m)))
            .ToLookup(pair => pair.period, pair => pair.m));
    }

    public int Periods { get; }

    public bool IsCyclic { get; }

    public int LayerCount => IsCyclic ? Periods : Periods + 1;

    public int NodeCount => LayerOf.Length;

    /// <summary>By node.</summary>
    public int[] LayerOf { get; }

    /// <summary>By layer, and one more.</summary>
    public int[] FirstNode { get; }

    public Arc[] Arcs { get; }

    /// <summary>By tail, and one more.</summary>
    public int[] FirstArc { get; }

    public Move[] Moves { get; }

    /// <summary>By layer, and one more.</summary>
    public int[] FirstMove { get; }

    /// <summary>One of the states that a node stands for, in words.</summary>
    public Func<int, string> DescribeNode { get; }

    public static int EndLayer(Move move, int periods, bool isCyclic) =>
        isCyclic ? (move.Start - 1 + move.Duration) % periods : Math.Min(periods, move.Start - 1 + move.Duration);

    /// <summary>For sorted keys, where each key begins.</summary>
    public static int[] Offsets(IEnumerable<int> keys, int keyCount)
    {
        var offsets = new int[keyCount + 1];
        foreach (var key in keys)
            offsets[key + 1]++;
        for (var key = 0; key < keyCount; key++)
            offsets[key + 1] += offsets[key];
        return offsets;
    }

    /// <summary>The periods of the horizon in which a move stands.</summary>
    public IEnumerable<int> PeriodsOf(Move move)
    {
        var length = IsCyclic ? move.Duration : Math.Min(move.Duration, Periods + 1 - move.Start);
        return Enumerable.Range(move.Start - 1, length).Select(t => (t % Periods) + 1);
    }

    public bool Stands(Move move, int period)
    {
        var age = period - move.Start + (IsCyclic && period < move.Start ? Periods : 0);
        return age >= 0 && age < move.Duration;
    }

    /// <summary>Every rotation makes exactly one of these.</summary>
    public IEnumerable<int> MovesStandingIn(int period) => standing.Value[period];

    /// <summary>Whether an arc passes from the last period into the next lap.</summary>
    public bool Wraps(Arc arc) => LayerOf[arc.Head] <= LayerOf[arc.Tail];

    /// <summary>For each arc, the entries on whose paths it lies: bit <c>i</c> stands for entry <c>i</c>.</summary>
    /// <param name="entries">At most <see cref="EntriesAtOnce"/>.</param>
    /// <param name="costs">If given, by move: no path makes one whose cost is infinite.</param>
    public ulong[] EntriesThrough(IReadOnlyList<Entry> entries, double[]? costs = null)
    {
        bool IsBarred(Arc arc) => costs is not null && double.IsPositiveInfinity(costs[arc.Move]);
        var (laps, nodes) = (IsCyclic ? 2 : 1, NodeCount);
        var (forward, backward) = (new ulong[(laps + 1) * nodes], new ulong[(laps + 1) * nodes]);
        for (var i = 0; i < entries.Count; i++)
        {
            forward[entries[i].Source] |= 1UL << i;
            backward[((laps - 1) * nodes) + entries[i].Sink] |= 1UL << i;
        }

        for (var lap = 0; lap < laps; lap++)
        {
            foreach (var arc in Arcs)
            {
                if (!IsBarred(arc))
                    forward[((Wraps(arc) ? lap + 1 : lap) * nodes) + arc.Head] |= forward[(lap * nodes) + arc.Tail];
            }
        }

        var through = new ulong[Arcs.Length];
        for (var lap = laps - 1; lap >= 0; lap--)
        {
            for (var a = Arcs.Length - 1; a >= 0; a--)
            {
                var arc = Arcs[a];
                var onward = IsBarred(arc) ? 0 : backward[((Wraps(arc) ? lap + 1 : lap) * nodes) + arc.Head];
                backward[(lap * nodes) + arc.Tail] |= onward;
                through[a] |= onward & forward[(lap * nodes) + arc.Tail];
            }
        }

        return through;
    }

    /// <summary>The arcs that lie on a path of any of the entries, at a finite cost if there are costs.</summary>
    public bool[] ArcsOf(IReadOnlyList<Entry> entries, double[]? costs = null)
    {
        var used = new bool[Arcs.Length];
        for (var first = 0; first < entries.Count; first += EntriesAtOnce)
        {
            var through = EntriesThrough([.. entries.Skip(first).Take(EntriesAtOnce)], costs);
            for (var a = 0; a < used.Length; a++)
                used[a] |= through[a] != 0;
        }

        return used;
    }
}
