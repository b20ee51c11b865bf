using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// Mauri's model (1)-(7): a variable for each crop, start and plot. It needs no graph, because the model is lowered again
/// with its <c>include</c> rules as rows, his (3), and its <c>wait</c> rules as conflicts, his (5).
/// </summary>
internal sealed class PlantingModel : ICompactModel
{
    private readonly Problem target;
    private readonly Problem flat;
    private readonly Dictionary<int, int> conflictRows = [];
    private readonly List<PlantingPlot> plots = [];
    private readonly SoftRows soft;

    /// <summary>Its solutions are told in the columns of <paramref name="target"/>, the model's own lowered form.</summary>
    /// <exception cref="UnfitMethodException">The model needs states.</exception>
    public PlantingModel(CropModel model, Problem target, AdjacencyRows rows, CancellationToken cancellation)
    {
        if (Obstacle(model.Bound) is { } obstacle)
            throw new UnfitMethodException($"the planting formulation {obstacle}; use the flow formulation");
        var diagnostics = new DiagnosticBag();
        var lowered = Lowerer.Lower(model.Bound, new LoweringOptions(PlacementPolicy.Master), diagnostics, cancellation)
            ?? throw new UnfitMethodException($"the planting formulation also evaluates plantings that the rules never allow, and one fails: {diagnostics.Sorted()[0].Message}");
        (this.target, flat) = (target, NeighbourRow.Impose(new Problem(lowered), rows));
        Program.FixedCost = flat.Model.FixedCost;
        foreach (var row in flat.Model.Rows)
            Program.AddRow(row.Lower, row.Upper, row.Leeway);

        var rest = model.Bound.Rules.OfType<IncludeFallowRule>().Select(rule => rule.Periods).DefaultIfEmpty().Max();
        var classOf = target.Classes.SelectMany((alike, c) => alike.Plots.Select(plot => (plot.Index, c))).ToDictionary();
        foreach (var (c, alike) in flat.Classes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            plots.AddRange(alike.Plots.Select(plot => new PlantingPlot(Program, plot, classOf[plot.Index], alike, rest, move => TermsOf(c, move))));
        }

        soft = new SoftRows(Program, flat);
    }

    public LinearProgram Program { get; } = new();

    /// <summary>The lowered form whose rows come first in the program.</summary>
    public LoweredModel Lowered => flat.Model;

    public IReadOnlyList<PlantingPlot> Plots => plots;

    /// <summary>The program's row for each row of the conflicts that some move takes up.</summary>
    public IReadOnlyDictionary<int, int> ConflictRows => conflictRows;

    /// <summary>Why a model has no such program, or null if it has.</summary>
    public static string? Obstacle(BoundModel model) =>
        model.Plots.Any(plot => plot.IsUnlimited) ? "needs a fixed number of plots, and this model has 'count any'"
        : model.Trees.Count > 0 ? "has no trees"
        : model.Preferences.OfType<IncludeFallowRule>().Any() ? "has no states, and 'prefer include fallow' needs one"
        : model.States.Count > 0 ? $"has no states, and this model has the state '{model.States[0].Name}'"
        : new ModelReadings(model) is var readings && readings.AlikePrevious.Concat(readings.AlikePrecrop).Any(first => first > 0)
            ? "has no states, and this model reads 'previous' or 'precrop'"
        : null;

    public Proposal Decode(double[] values) =>
        new([.. plots.Select(plot => new Column(plot.Class, Schedule.Trace(target.Classes[plot.Class], plot.Decode(values)) ?? Rotation.None))]);

    public double[] Encode(Solution solution)
    {
        var values = new double[Program.Costs.Count];
        foreach (var (plot, column) in plots.OrderBy(plot => plot.Class).Zip(solution.Columns.OrderBy(column => column.Class)))
            plot.Encode(Schedule.Of(target.Classes[column.Class], column.Rotation), values);
        return soft.Complete(values);
    }

    private List<(int Row, double Value)> TermsOf(int plotClass, int move) =>
    [
        .. flat.Classes[plotClass].Terms.Column(move).Select(entry => (entry.Row, entry.Value)),
        .. flat.Conflicts.RowsOf(new Column(plotClass, new Rotation([move])))
            .Select(row => (conflictRows.TryGetValue(row, out var own) ? own : conflictRows[row] = Program.AddRow(double.NegativeInfinity, 1), 1.0)),
    ];
}
