using System.Text;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Compact;

/// <summary>Writes the compact model for other solvers.</summary>
internal static class CompactExport
{
    // Readers limit the length of a name.
    private const int MostLetters = 60;

    /// <summary>The path's extension, <c>.mps</c> or <c>.lp</c>, chooses the format.</summary>
    /// <exception cref="UnfitMethodException">The model has no program in this formulation.</exception>
    public static (int Variables, int Rows) Write(
        CropModel model, string path, Formulation formulation, AdjacencyRows rows, CancellationToken cancellation)
    {
        if (model.Lowered.IsRelaxation)
        {
            var unlimited = model.Bound.Plots.First(plot => plot.IsUnlimited);
            throw new ModelException(SizeErrors.NoSingleProgram(unlimited.Location));
        }

        var problem = new Problem(model.Lowered);
        if (formulation == Formulation.Planting)
        {
            var planting = new PlantingModel(model, problem, rows, cancellation);
            var plantingRows = RowNames(planting.Lowered, planting.ConflictRows, "plot");
            return Write(model, path, planting.Program, LabelsOf(model, planting), plantingRows);
        }

        problem = NeighbourRow.Impose(problem, rows);
        var flow = new CompactModel(problem, cancellation);
        var flowRows = RowNames(problem.Model, flow.ConflictRows, "flow");
        return Write(model, path, flow.Program, LabelsOf(model, problem, flow), flowRows);
    }

    private static (int Variables, int Rows) Write(
        CropModel model, string path, LinearProgram program, IEnumerable<Label> labels, Func<int, string> rowName)
    {
        using var highs = new HighsInstance();
        highs.Load(program, model.Bound.Objective is { Maximize: true } ? -1 : 1);
        var labelOf = labels.DistinctBy(label => label.Column).ToDictionary(label => label.Column);
        for (var column = 0; column < program.Costs.Count; column++)
        {
            var label = labelOf.GetValueOrDefault(column, new Label(column, "aux", ""));
            HighsInstance.Check(Highs_passColName(highs.Handle, column, Name(label.Kind, column, label.Words)));
        }

        for (var row = 0; row < program.RowLower.Count; row++)
            HighsInstance.Check(Highs_passRowName(highs.Handle, row, rowName(row)));

        if (Highs_writeModel(highs.Handle, path) < 0)
            throw new IOException("HiGHS could not write it");
        return (program.Costs.Count, program.RowLower.Count);
    }

    private static IEnumerable<Label> LabelsOf(CropModel model, PlantingModel planting)
    {
        foreach (var plot in planting.Plots)
        {
            foreach (var (column, move) in plot.MoveColumns)
                yield return new Label(column, "x", Words(model, plot.Plot.Name, move));
            if (plot.UseColumn is { } use)
                yield return new Label(use, "use", plot.Plot.Name);
        }
    }

    private static IEnumerable<Label> LabelsOf(CropModel model, Problem problem, CompactModel flow)
    {
        string PlotName(int plotClass) => problem.Classes[plotClass].Plots[0].Name;
        foreach (var (idle, column) in flow.IdleColumns)
            yield return new Label(column, "idle", PlotName(idle.Class));
        foreach (var network in flow.Networks)
        {
            foreach (var column in network.EntryColumns)
                yield return new Label(column, "use", PlotName(network.Class));
            foreach (var (column, move, isArc) in network.MoveColumns)
                yield return new Label(column, isArc ? "x" : "y", Words(model, PlotName(network.Class), move));
        }

        if (flow.Layout is null)
            yield break;
        foreach (var (column, site) in flow.Layout.SiteColumns.Zip(problem.Layout.Sites))
            yield return new Label(column, "tree", $"{problem.Layout.Cells[site.Cell].Plot.Name} {site.Tree.Name}");
    }

    private static string Words(CropModel model, string plot, Move move) =>
        $"{plot} {model.Bound.Crops[move.Crop].Name} {move.Start}";

    private static Func<int, string> RowNames(
        LoweredModel lowered, IReadOnlyDictionary<int, int> conflictRows, string otherKind)
    {
        var conflictRowOf = conflictRows.ToDictionary(pair => pair.Value, pair => pair.Key);
        return row =>
        {
            if (row < lowered.Rows.Count)
                return Name("row", row, $"line {lowered.Rows[row].Rule?.Location.Line} {lowered.Rows[row].Label}");
            if (!conflictRowOf.TryGetValue(row, out var conflictRow))
                return Name(otherKind, row, "");
            var (conflict, period) = Math.DivRem(conflictRow, lowered.Periods);
            return Name("conflict", row, $"line {lowered.Conflicts[conflict].Rule.Location.Line} period {period + 1}");
        };
    }

    // The number makes a name unique. Of the user's words only ASCII letters and digits stay, which every reader takes.
    private static string Name(string kind, int number, string words)
    {
        var name = new StringBuilder(kind).Append(number + 1).Append('_');
        foreach (var letter in words.Take(MostLetters))
        {
            if (char.IsAsciiLetterOrDigit(letter))
                name.Append(letter);
            else if (name[^1] != '_')
                name.Append('_');
        }

        return name.ToString().TrimEnd('_');
    }

    private readonly record struct Label(int Column, string Kind, string Words);
}
