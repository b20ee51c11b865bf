using CropLang.Compiler.Lowering;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// Mauri's model (1)-(7): a variable for each crop, start and plot. It needs no graph, only a <see cref="FlatModel"/>.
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
        : this(new FlatModel(model.Bound, cancellation), target, rows, cancellation)
    {
    }

    /// <summary>For a problem on some single plots of a model. Its rows come first in the program.</summary>
    public PlantingModel(FlatModel model, Problem part, CancellationToken cancellation)
        : this(part, new Problem(model.FormOf(part)), model.Rest, cancellation)
    {
    }

    private PlantingModel(FlatModel model, Problem target, AdjacencyRows rows, CancellationToken cancellation)
        : this(target, NeighbourRow.Impose(new Problem(model.Lowered), rows), model.Rest, cancellation)
    {
    }

    private PlantingModel(Problem target, Problem flat, int rest, CancellationToken cancellation)
    {
        this.target = target;
        this.flat = flat;
        Program = SoftRows.NewProgram(flat);
        conflictRows = LazyRows.AtMostOne(Program);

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

    private List<(int Row, double Value)> TermsOf(int plotClass, int move)
    {
        var alone = new Column(plotClass, new Rotation([move]));
        return [.. flat.TermsOf(alone), .. flat.Conflicts.RowsOf(alone).Select(row => (conflictRows.RowOf(row), 1.0))];
    }
}
