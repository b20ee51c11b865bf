using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Model;

/// <summary>
/// The neighbours as a graph. Each edge has a relation: the pairs of channels that its two plots must not take up
/// together.
/// </summary>
internal sealed class NeighbourGraph
{
    private readonly Dictionary<(int, int), int> relationOf = [];

    public NeighbourGraph(Problem problem)
    {
        Neighbours = problem.Conflicts.Neighbours;
        Plots = problem.Conflicts.Plots;
        var relations = new Interner<(int, int)[]>(ArrayComparer<(int, int)>.Instance);
        var edges =
            from conflict in problem.Model.Conflicts
            from own in conflict.Occupants
            from other in conflict.Occupants
            where own.Class != other.Class
            group (own.Channel, other.Channel) by (own.Class, other.Class);
        foreach (var edge in edges)
            relationOf[edge.Key] = relations.Add([.. edge.Distinct().Order()]);
        Relations = [.. relations.Items];
    }

    /// <summary>By class.</summary>
    public int[][] Neighbours { get; }

    /// <summary>The classes that have neighbours. Each is a single plot.</summary>
    public int[] Plots { get; }

    public (int Own, int Other)[][] Relations { get; }

    /// <summary>-1 if the two are no neighbours.</summary>
    public int RelationOf(int own, int other) => relationOf.GetValueOrDefault((own, other), -1);

    /// <summary>
    /// The connected sets that have one plot more than the given ones, each once and in ascending order.
    /// </summary>
    public IEnumerable<int[]> Grow(IEnumerable<int[]> sets) => sets
        .SelectMany(
            set => set.SelectMany(c => Neighbours[c]).Except(set),
            (set, added) => set.Append(added).Order().ToArray())
        .Distinct(ArrayComparer<int>.Instance);
}
