using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Core;

namespace CropLang.Solver;

/// <summary>Gives a solution back its names: deals the rotations of each class out to its plots.</summary>
internal static class PlanBuilder
{
    public static Plan Build(BoundModel model, LoweredModel lowered, Solution solution)
    {
        var plots = new List<(Plot Plot, PlotPlan Plan)>();
        var numbered = new Dictionary<Plot, int>();
        foreach (var columns in solution.Columns.Where(column => column.Rotation.Moves.Length > 0).GroupBy(column => column.Class))
        {
            var plotClass = lowered.Classes[columns.Key];
            var rotations = columns.Select(column => column.Rotation.Moves.Where(move => move != plotClass.Use).Select(move => plotClass.Graph.Moves[move]).OrderBy(move => move.Start).ToList())
                .OrderBy(moves => moves.Where(move => !move.IsFallow).Select(move => (move.Start, move.Crop)).DefaultIfEmpty((int.MaxValue, 0)).First());
            foreach (var (i, moves) in rotations.Index())
            {
                var plot = plotClass.Plots[plotClass.Plots[0].IsUnlimited ? 0 : i];
                var name = plot.IsUnlimited ? $"{plot.Name}{numbered[plot] = numbered.GetValueOrDefault(plot) + 1}" : plot.Name;
                var plantings = moves.Where(move => !move.IsFallow).Select(move => new Planting(model.Crops[move.Crop].Name, move.Start, move.Duration));
                var states = model.Calendar.IsCyclic ? model.States.Zip(moves[0].Context.States).ToDictionary(pair => pair.First.Name, pair => pair.Second) : null;
                plots.Add((plot, new PlotPlan(name, [.. plantings]) { States = states }));
            }
        }

        return new Plan([.. plots.OrderBy(pair => pair.Plot.Index).Select(pair => pair.Plan)]);
    }
}
