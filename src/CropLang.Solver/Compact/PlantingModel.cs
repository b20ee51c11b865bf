using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// Mauri's model (1)-(7): a variable for each crop, start and plot. It needs no graph, because the model is lowered
/// again with its <c>include</c> rules as rows, his (3), and its <c>wait</c> rules as conflicts, his (5).
/// </summary>
internal sealed class PlantingModel : ICompactModel
{
    private readonly Problem target;
    private readonly Problem flat;
    private readonly LazyRows conflictRows;
    private readonly List<PlantingPlot> plots = [];
    private readonly SoftRows soft;

    /// <summary>Its solutions are told in columns of <paramref name="target"/>, the model's own lowered form.</summary>
    /// <exception cref="UnfitMethodException">The model needs states.</exception>
    public PlantingModel(CropModel model, Problem target, AdjacencyRows rows, CancellationToken cancellation)
    {
        if (Obstacle(model.Bound) is { } obstacle)
            throw new UnfitMethodException($"the planting formulation {obstacle}; use the flow formulation");
        this.target = target;
        flat = NeighbourRow.Impose(new Problem(LowerFlat(model.Bound, cancellation)), rows);
        Program = SoftRows.NewProgram(flat);
        conflictRows = LazyRows.AtMostOne(Program);

        var rest = model.Bound.Rules.OfType<IncludeFallowRule>().Select(rule => rule.Periods).DefaultIfEmpty().Max();
        var classOf = target.Classes.SelectMany((alike, c) => alike.Plots.Select(plot => (plot.Index, c)))
            .ToDictionary();
        foreach (var (c, alike) in flat.Classes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var plot in alike.Plots)
                plots.Add(new PlantingPlot(Program, plot, classOf[plot.Index], alike, rest, move => TermsOf(c, move)));
        }

        soft = new SoftRows(Program, flat);
    }

    public LinearProgram Program { get; }

    /// <summary>The lowered form whose rows come first in the program.</summary>
    public LoweredModel Lowered => flat.Model;

    public IReadOnlyList<PlantingPlot> Plots => plots;

    /// <summary>The program's row for each row of the conflicts that some move takes up.</summary>
    public IReadOnlyDictionary<int, int> ConflictRows => conflictRows.ByKey;

    /// <summary>Why a model has no such program, or null if it has.</summary>
    public static string? Obstacle(BoundModel model)
    {
        if (model.Plots.Any(plot => plot.IsUnlimited))
            return "needs a fixed number of plots, and this model has 'count any'";
        if (model.Trees.Count > 0)
            return "has no trees";
        if (model.Preferences.OfType<IncludeFallowRule>().Any())
            return "has no states, and 'prefer include fallow' needs one";
        if (model.States.Count > 0)
            return $"has no states, and this model has the state '{model.States[0].Name}'";
        var readings = new ModelReadings(model);
        if (readings.AlikePrevious.Concat(readings.AlikePrecrop).Any(first => first > 0))
            return "has no states, and this model reads 'previous' or 'precrop'";
        return null;
    }

    public Proposal Decode(double[] values)
    {
        Rotation RotationOf(PlantingPlot plot) =>
            Schedule.Trace(target.Classes[plot.Class], plot.Decode(values)) ?? Rotation.None;
        return new Proposal([.. plots.Select(plot => new Column(plot.Class, RotationOf(plot)))]);
    }

    public double[] Encode(Solution solution)
    {
        var values = new double[Program.Costs.Count];
        var columns = solution.Columns.OrderBy(column => column.Class);
        foreach (var (plot, column) in plots.OrderBy(plot => plot.Class).Zip(columns))
            plot.Encode(Schedule.Of(target.Classes[column.Class], column.Rotation), values);
        return soft.Complete(values);
    }

    private static LoweredModel LowerFlat(BoundModel model, CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        return Lowerer.Lower(model, new LoweringOptions(PlacementPolicy.Master), diagnostics, cancellation)
            ?? throw new UnfitMethodException(
                "the planting formulation also evaluates plantings that the rules never allow, and one fails: "
                + diagnostics.Sorted()[0].Message);
    }

    private List<(int Row, double Value)> TermsOf(int plotClass, int move)
    {
        var alone = new Column(plotClass, new Rotation([move]));
        return [.. flat.TermsOf(alone), .. flat.Conflicts.RowsOf(alone).Select(row => (conflictRows.RowOf(row), 1.0))];
    }
}
