using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Compact;

/// <summary>
/// The variables by which an integer program may miss the rows of preferences. The program must be one from
/// <see cref="NewProgram"/>.
/// </summary>
internal sealed class SoftRows
{
    private readonly LinearProgram program;
    private readonly List<(int Column, int Row, int Sign, int Step)> slacks = [];

    /// <summary>Adds them to the program.</summary>
    public SoftRows(LinearProgram program, Problem problem)
    {
        this.program = program;
        foreach (var (r, row) in problem.Model.Rows.Index().Where(pair => problem.IsSoft(pair.Index)))
        {
            foreach (var sign in new[] { 1, -1 }.Where(sign => double.IsFinite(sign > 0 ? row.Lower : row.Upper)))
            {
                var column = row.Step > 0
                    ? program.AddColumn(row.Weight, double.PositiveInfinity, [(r, sign * row.Step)])
                    : program.AddSlack(row.Weight, r, sign);
                slacks.Add((column, r, sign, row.Step));
            }
        }
    }

    /// <summary>A program with the model's fixed cost, and with the model's rows as its first.</summary>
    public static LinearProgram NewProgram(Problem problem)
    {
        var program = new LinearProgram { FixedCost = problem.Model.FixedCost };
        foreach (var row in problem.Rows)
            program.AddRow(row.Lower, row.Upper, row.Leeway);
        return program;
    }

    /// <summary>Gives them their values in a solution that has all the others.</summary>
    public double[] Complete(double[] values)
    {
        Array.Resize(ref values, program.Costs.Count);
        if (slacks.Count == 0)
            return values;
        var activities = new double[program.RowLower.Count];
        foreach (var (column, row, value) in program.Entries)
            activities[row] += value * values[column];
        foreach (var (column, row, sign, step) in slacks)
        {
            var beyond = sign > 0 ? program.RowLower[row] - activities[row] : activities[row] - program.RowUpper[row];
            var missed = Math.Max(0, beyond);
            values[column] = step > 0 ? Math.Ceiling((missed / step) - Tolerances.Whole) : missed;
        }

        return values;
    }
}
