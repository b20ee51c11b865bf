using System.Text;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Compact;

/// <summary>Writes the compact model for other solvers.</summary>
internal static class CompactExport
{
    /// <summary>The path's extension, <c>.mps</c> or <c>.lp</c>, chooses the format.</summary>
    /// <exception cref="UnfitMethodException">The model has no program in this formulation.</exception>
    public static (int Variables, int Rows) Write(CropModel model, string path, Formulation formulation, AdjacencyRows rows, CancellationToken cancellation)
    {
        if (model.Lowered.IsRelaxation)
            throw new ModelException(SizeErrors.NoSingleProgram(model.Bound.Plots.First(plot => plot.IsUnlimited).Location));
        string Words(string plot, Move move) => $"{plot} {model.Bound.Crops[move.Crop].Name} {move.Start}";

        var problem = new Problem(model.Lowered);
        if (formulation == Formulation.Planting)
        {
            var planting = new PlantingModel(model, problem, rows, cancellation);
            var variables = planting.Plots.SelectMany(plot => plot.MoveColumns.Select(variable => (variable.Column, "x", Words(plot.Plot.Name, variable.Move)))
                .Concat(plot.UseColumn is { } use ? [(use, "use", plot.Plot.Name)] : []));
            return Write(model, path, planting.Program, variables, RowNames(planting.Lowered, planting.ConflictRows, "plot"));
        }

        problem = NeighbourRow.Impose(problem, rows);
        var flow = new CompactModel(problem, cancellation);
        string Plot(int plotClass) => problem.Classes[plotClass].Plots[0].Name;
        var columns = flow.IdleColumns.Select(pair => (pair.Value, "idle", Plot(pair.Key.Class))).Concat(flow.Networks.SelectMany(network =>
            network.EntryColumns.Select(column => (column, "use", Plot(network.Class)))
                .Concat(network.MoveColumns.Select(variable => (variable.Column, variable.IsArc ? "x" : "y", Words(Plot(network.Class), variable.Move))))))
            .Concat(flow.Layout?.SiteColumns.Select((column, site) => (column, "tree", Site(problem.Model.Layout!, site))) ?? []);
        return Write(model, path, flow.Program, columns, RowNames(problem.Model, flow.ConflictRows, "flow"));
    }

    private static (int Variables, int Rows) Write(CropModel model, string path, LinearProgram program, IEnumerable<(int Column, string Kind, string Words)> columns, Func<int, string> rowName)
    {
        using var highs = new HighsInstance();
        highs.Load(program, model.Bound.Objective is { Maximize: true } ? -1 : 1);
        var named = columns.DistinctBy(variable => variable.Column).ToDictionary(variable => variable.Column, variable => Name(variable.Kind, variable.Column, variable.Words));
        for (var column = 0; column < program.Costs.Count; column++)
            HighsInstance.Check(Highs_passColName(highs.Handle, column, named.GetValueOrDefault(column) ?? Name("aux", column, "")));
        for (var row = 0; row < program.RowLower.Count; row++)
            HighsInstance.Check(Highs_passRowName(highs.Handle, row, rowName(row)));

        if (Highs_writeModel(highs.Handle, path) < 0)
            throw new IOException("HiGHS could not write it");
        return (program.Costs.Count, program.RowLower.Count);
    }

    private static Func<int, string> RowNames(LoweredModel lowered, IReadOnlyDictionary<int, int> conflictRows, string otherKind)
    {
        var conflictOf = conflictRows.ToDictionary(pair => pair.Value, pair => pair.Key);
        return row => row < lowered.Rows.Count ? Name("row", row, $"line {lowered.Rows[row].Rule?.Location.Line} {lowered.Rows[row].Label}")
            : conflictOf.TryGetValue(row, out var at) ? Name("conflict", row, $"line {lowered.Conflicts[at / lowered.Periods].Rule.Location.Line} period {(at % lowered.Periods) + 1}")
            : Name(otherKind, row, "");
    }

    private static string Site(TreeLayout layout, int site) => $"{layout.Cells[layout.Sites[site].Cell].Plot.Name} {layout.Sites[site].Tree.Name}";

    // The number makes a name unique. Of the user's words only ASCII letters and digits survive, which every reader takes.
    private static string Name(string kind, int number, string words)
    {
        var name = new StringBuilder(kind).Append(number + 1).Append('_');
        foreach (var letter in words.Take(60).Where(letter => char.IsAsciiLetterOrDigit(letter) || name[^1] != '_'))
            name.Append(char.IsAsciiLetterOrDigit(letter) ? letter : '_');
        return name.ToString().TrimEnd('_');
    }
}
