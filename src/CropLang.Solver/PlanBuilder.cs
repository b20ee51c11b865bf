using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Orchards;

namespace CropLang.Solver;

/// <summary>Gives a solution back its names: deals the rotations of each class out to its plots.</summary>
internal sealed class PlanBuilder
{
    private readonly BoundModel model;
    private readonly List<(Plot Plot, PlotPlan Plan)> plots = [];
    private readonly Dictionary<Plot, IEnumerator<string>> freeNames;

    private PlanBuilder(BoundModel model)
    {
        this.model = model;
        freeNames = model.Plots.Where(plot => plot.IsUnlimited).ToDictionary(series => series, FreeNames);
    }

    // Without a year, no period has one a year before it.
    private int YearLength => model.Calendar.DaysInPeriod is { } days
        ? Math.Max(1, (int)Math.Round(model.Calendar.DaysInYear / days))
        : model.Calendar.Periods;

    public static Plan Build(BoundModel model, LoweredModel lowered, Proposal solution)
    {
        var builder = new PlanBuilder(model);
        var layout = lowered.Layout;
        foreach (var site in solution.Trees.Select(site => layout!.Sites[site]))
        {
            var plot = layout!.Cells[site.Cell].Plot;
            builder.plots.Add((plot, new PlotPlan(plot.Name, []) { Tree = site.Tree.Name }));
        }

        var classOfCell = layout?.Classify(solution.Trees) ?? [];
        var cellsOf = classOfCell.Index().ToLookup(cell => cell.Item, cell => layout!.Cells[cell.Index].Plot);
        var used = solution.Columns.Where(column => column.Rotation.Moves.Length > 0);
        foreach (var rotations in used.GroupBy(column => column.Class, column => column.Rotation))
            builder.Deal(lowered.Classes[rotations.Key], [.. rotations], cellsOf[rotations.Key]);

        var inOrder = builder.plots
            .OrderBy(pair => (pair.Plot.Index, pair.Plan.Name.Length))
            .ThenBy(pair => pair.Plan.Name, StringComparer.Ordinal);
        return new Plan([.. inOrder.Select(pair => pair.Plan)]);
    }

    private static (int Start, int Crop) FirstPlanting(List<Move> moves) => moves
        .Where(move => !move.IsFallow)
        .Select(move => (move.Start, move.Crop))
        .FirstOrDefault((int.MaxValue, 0));

    private void Deal(PlotClass plotClass, Rotation[] rotations, IEnumerable<Plot> cells)
    {
        List<Move> MovesOf(Rotation rotation) =>
        [
            .. from move in rotation.Moves
               where move != plotClass.Use
               orderby plotClass.Graph.Moves[move].Start
               select plotClass.Graph.Moves[move],
        ];

        var dealt = plotClass.IsInLayout
            ? new RotationDealer(plotClass, YearLength).Deal([.. rotations]).Select(MovesOf)
            : rotations.Select(MovesOf).OrderBy(FirstPlanting);
        var owners = plotClass switch
        {
            { IsInLayout: true } => cells,
            { Plots: [{ IsUnlimited: true } series, ..] } => Enumerable.Repeat(series, rotations.Length),
            _ => plotClass.Plots,
        };
        foreach (var (plot, moves) in owners.Zip(dealt))
            plots.Add((plot, PlanOf(plotClass.Name ?? NextName(plot), moves)));
    }

    private PlotPlan PlanOf(string name, List<Move> moves)
    {
        var plantings = moves
            .Where(move => !move.IsFallow)
            .Select(move => new Planting(model.Crops[move.Crop].Name, move.Start, move.Duration));
        var states = model.States.Zip(moves[0].Context.States, (state, value) => (state.Name, value));
        return new PlotPlan(name, [.. plantings]) { States = model.Calendar.IsCyclic ? states.ToDictionary() : null };
    }

    private string NextName(Plot plot) =>
        plot.IsUnlimited && freeNames[plot].MoveNext() ? freeNames[plot].Current : plot.Name;

    // A name that is held to a saved plan goes to no other plot, unless all the others are held just as it is.
    private IEnumerator<string> FreeNames(Plot series)
    {
        var kept = new KeptMoves(model);
        var free = kept.PatternOf(series, null);
        return Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => $"{series.Name}{number}")
            .Where(name => kept.PatternOf(series, name) == free)
            .GetEnumerator();
    }
}
