using System.Text;
using CropLang.Compiler.Diagnostics;
using CropLang.Solver.Core;
using CropLang.Solver.Highs;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Compact;

/// <summary>Writes the compact model for other solvers.</summary>
internal static class CompactExport
{
    /// <summary>The path's extension, <c>.mps</c> or <c>.lp</c>, chooses the format.</summary>
    public static (int Variables, int Rows) Write(CropModel model, string path, CancellationToken cancellation)
    {
        var lowered = model.Lowered;
        if (lowered.IsRelaxation)
            throw new ModelException(SizeErrors.NoSingleProgram(model.Bound.Plots.First(plot => plot.IsUnlimited).Location));

        var compact = new CompactModel(new Problem(lowered), cancellation);
        using var highs = new HighsInstance();
        highs.Load(compact.Program, model.Bound.Objective is { Maximize: true } ? -1 : 1);

        string Plot(int plotClass) => lowered.Classes[plotClass].Plots[0].Name;
        var columns = compact.IdleColumns.Select(pair => (pair.Value, Name("idle", pair.Value, Plot(pair.Key.Class)))).Concat(compact.Networks.SelectMany(network =>
            network.EntryColumns.Select(column => (column, Name("use", column, Plot(network.Class)))).Concat(network.MoveColumns.Select(variable => (
                variable.Column,
                Name(variable.IsArc ? "x" : "y", variable.Column, $"{Plot(network.Class)} {model.Bound.Crops[variable.Move.Crop].Name} {variable.Move.Start}"))))));
        foreach (var (column, name) in columns)
            HighsInstance.Check(Highs_passColName(highs.Handle, column, name));

        var conflictOf = compact.ConflictRows.ToDictionary(pair => pair.Value, pair => pair.Key);
        for (var row = 0; row < compact.Program.RowLower.Count; row++)
        {
            var name = row < lowered.Rows.Count ? Name("row", row, $"line {lowered.Rows[row].Rule?.Location.Line} {lowered.Rows[row].Label}")
                : conflictOf.TryGetValue(row, out var at) ? Name("conflict", row, $"line {lowered.Conflicts[at / lowered.Periods].Rule.Location.Line} period {(at % lowered.Periods) + 1}")
                : Name("flow", row, "");
            HighsInstance.Check(Highs_passRowName(highs.Handle, row, name));
        }

        if (Highs_writeModel(highs.Handle, path) < 0)
            throw new IOException("HiGHS could not write it");
        return (compact.Program.Costs.Count, compact.Program.RowLower.Count);
    }

    // The number makes a name unique. Of the user's words only ASCII letters and digits survive, which every reader takes.
    private static string Name(string kind, int number, string words)
    {
        var name = new StringBuilder(kind).Append(number + 1).Append('_');
        foreach (var letter in words.Take(60).Where(letter => char.IsAsciiLetterOrDigit(letter) || name[^1] != '_'))
            name.Append(char.IsAsciiLetterOrDigit(letter) ? letter : '_');
        return name.ToString().TrimEnd('_');
    }
}
