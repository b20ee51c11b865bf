using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>
/// The one form that every method solves: choose a rotation for each plot of each class, within the rows and the
/// conflicts, at the least cost. A maximum is the least of its negative.
/// </summary>
/// <param name="Periods">The length of the horizon.</param>
/// <param name="IsCyclic">Whether it wraps.</param>
/// <param name="Classes">The plots.</param>
/// <param name="Rows">The linear rows.</param>
/// <param name="Channels">The ways in which a planting takes up periods.</param>
/// <param name="Conflicts">What must not take up the same period.</param>
/// <param name="FixedCost">The constant of the objective.</param>
internal sealed record LoweredModel(
    int Periods,
    bool IsCyclic,
    IReadOnlyList<PlotClass> Classes,
    IReadOnlyList<Row> Rows,
    IReadOnlyList<Channel> Channels,
    IReadOnlyList<Conflict> Conflicts,
    double FixedCost)
{
    /// <summary>
    /// Whether rules that hold plot by plot were loosened, because under <c>count any</c> there are no single plots to
    /// hold them on. Bounds are valid then, but plans need <see cref="LoweringOptions.SparePlots"/>.
    /// </summary>
    public bool IsRelaxation { get; init; }

    /// <summary>How far rounding may part a plan's cost from its objective, where large terms cancel.</summary>
    public double CostRounding { get; init; }

    public RulePlacement Placement { get; init; } = new([], []);

    /// <summary>
    /// The trees, which decide how many plots the classes of the grid cells have. Null in a model without.
    /// </summary>
    public TreeLayout? Layout { get; init; }

    public IReadOnlyList<CropSequenceGraph> Graphs => [.. Classes.Select(plots => plots.Graph).Distinct()];
}

/// <summary>Plots that no rule can tell apart.</summary>
/// <param name="Plots">The plots; under <c>count any</c>, the one that stands for its series.</param>
/// <param name="Count">How many there are, or null for as many as are needed.</param>
/// <param name="Graph">Their rotations.</param>
/// <param name="Start">Where they enter it.</param>
/// <param name="Costs">
/// By move, and last for <see cref="Use"/>. Infinite for a move that these plots cannot make.
/// </param>
/// <param name="Terms">The row coefficients, numbered as the costs are.</param>
internal sealed record PlotClass(
    IReadOnlyList<Plot> Plots,
    int? Count,
    CropSequenceGraph Graph,
    GraphStart Start,
    double[] Costs,
    SparseMatrix Terms)
{
    /// <summary>
    /// Whether these are the cells under one cover of zones. Their count is then the most that any layout gives.
    /// </summary>
    public bool IsInLayout { get; init; }

    /// <summary>The name of a single kept plot in a series of any length.</summary>
    public string? Name { get; init; }

    /// <summary>The pseudo-move that every rotation with a planting makes once. It carries <c>land</c>.</summary>
    public int Use => Graph.Moves.Length;

    /// <summary>Whether some moves plainly exclude each other, because they all stand in one period.</summary>
    public bool AreExclusive(IReadOnlyList<int> moves) =>
        moves.Count == 1 || (!moves.Contains(Use) && CommonPeriod(moves) is not null);

    /// <summary>A period in which all of some moves stand, if there is one.</summary>
    public int? CommonPeriod(IReadOnlyList<int> moves) => Graph.PeriodsOf(Graph.Moves[moves[0]])
        .Where(period => moves.All(move => Graph.Stands(Graph.Moves[move], period)))
        .Cast<int?>()
        .FirstOrDefault();
}

/// <summary>A row: its terms stand with the classes. <paramref name="Label"/> names its slice.</summary>
internal sealed record Row(double Lower, double Upper, Rule? Rule, string Label)
{
    /// <summary>What missing the row costs, by the unit or by the step. Infinite unless it is a preference.</summary>
    public double Weight => Rule?.Weight ?? double.PositiveInfinity;

    /// <summary>If not 0, the weight is charged once for each step that is begun.</summary>
    public int Step { get; init; }

    /// <summary>
    /// The most by which the verifier may let the row be missed: the language's tolerance, and rounding.
    /// </summary>
    public double Tolerance { get; init; } = Numbers.RowTolerance;

    /// <summary>If not 0, the sides and all the terms are whole multiples of this.</summary>
    public double Grain { get; init; }

    /// <summary>Whether the row must hold, and no value that its sum can take lies between its sides.</summary>
    public bool IsUnmeetable { get; init; }

    /// <summary>
    /// The most by which a plan can miss the row and still meet it. On a coarse grain no sum lies that near.
    /// </summary>
    public double Leeway => Grain > 2 * Tolerance ? 0 : Tolerance;

    /// <summary>
    /// For a row that each plot of a series of any length has to itself: the sign of <c>land</c> in it.
    /// Null for any other row.
    /// </summary>
    public int? LandInOwnRow { get; init; }
}

/// <summary>
/// For each crop, the periods that a planting takes up, counted from its sowing. A length of 0 takes none.
/// </summary>
internal sealed record Channel(int[] Offsets, int[] Lengths);

/// <summary>A class of one plot, seen through a channel.</summary>
internal readonly record struct Occupant(int Class, int Channel);

/// <summary>
/// One row for each period: at most one planting of the occupants takes it up. A clique of neighbours under
/// <c>separate</c> is one, and so is the window of a <c>wait</c> on a single plot.
/// </summary>
internal sealed record Conflict(Rule Rule, Occupant[] Occupants);
