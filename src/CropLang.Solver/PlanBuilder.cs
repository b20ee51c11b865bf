using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Orchards;

namespace CropLang.Solver;

/// <summary>Gives a solution back its names: deals the rotations of each class out to its plots.</summary>
internal static class PlanBuilder
{
    public static Plan Build(BoundModel model, LoweredModel lowered, Proposal solution)
    {
        var layout = lowered.Layout;
        var plots = solution.Trees.Select(site => (layout!.Cells[layout.Sites[site].Cell].Plot, layout.Sites[site].Tree))
            .Select(site => (site.Plot, Plan: new PlotPlan(site.Plot.Name, []) { Tree = site.Tree.Name })).ToList();
        var cellsOf = (layout?.Classify(solution.Trees) ?? []).Index().ToLookup(cell => cell.Item, cell => layout!.Cells[cell.Index].Plot);
        var freeNames = model.Plots.Where(plot => plot.IsUnlimited).ToDictionary(series => series, series => FreeNames(model, series).GetEnumerator());
        foreach (var columns in solution.Columns.Where(column => column.Rotation.Moves.Length > 0).GroupBy(column => column.Class, column => column.Rotation))
        {
            var plotClass = lowered.Classes[columns.Key];
            List<Move> MovesOf(Rotation rotation) => [.. rotation.Moves.Where(move => move != plotClass.Use).Select(move => plotClass.Graph.Moves[move]).OrderBy(move => move.Start)];
            var rotations = plotClass.IsInLayout
                ? new RotationDealer(plotClass, YearLength(model.Calendar)).Deal([.. columns]).Select(MovesOf)
                : columns.Select(MovesOf).OrderBy(moves => moves.Where(move => !move.IsFallow).Select(move => (move.Start, move.Crop)).DefaultIfEmpty((int.MaxValue, 0)).First());
            var owners = plotClass.IsInLayout ? cellsOf[columns.Key] : plotClass.Plots[0].IsUnlimited ? Enumerable.Repeat(plotClass.Plots[0], int.MaxValue) : plotClass.Plots;
            foreach (var (plot, moves) in owners.Zip(rotations))
            {
                var name = plotClass.Name ?? (plot.IsUnlimited && freeNames[plot].MoveNext() ? freeNames[plot].Current : plot.Name);
                var plantings = moves.Where(move => !move.IsFallow).Select(move => new Planting(model.Crops[move.Crop].Name, move.Start, move.Duration));
                var states = model.Calendar.IsCyclic ? model.States.Zip(moves[0].Context.States).ToDictionary(pair => pair.First.Name, pair => pair.Second) : null;
                plots.Add((plot, new PlotPlan(name, [.. plantings]) { States = states }));
            }
        }

        return new Plan([.. plots.OrderBy(pair => (pair.Plot.Index, pair.Plan.Name.Length)).ThenBy(pair => pair.Plan.Name, StringComparer.Ordinal).Select(pair => pair.Plan)]);
    }

    // A name that is held to a saved plan goes to no other plot, unless all the others are held just as it is.
    private static IEnumerable<string> FreeNames(BoundModel model, Plot series)
    {
        var kept = new KeptMoves(model);
        var free = kept.PatternOf(series, null);
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => $"{series.Name}{number}").Where(name => kept.PatternOf(series, name) == free);
    }

    // Without a year, no period has one a year before it.
    private static int YearLength(Calendar calendar) => calendar.DaysInPeriod is { } days ? Math.Max(1, (int)Math.Round(calendar.DaysInYear / days)) : calendar.Periods;
}
