using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// The master over a fixed set of columns, in whole numbers. Its solutions are plans; its bounds say nothing about the
/// problem.
/// </summary>
internal sealed class IntegerMaster
{
    private readonly Job job;
    private readonly Column[] columns;
    private readonly LinearProgram program;
    private readonly SoftRows soft;

    /// <summary>The columns of the best plan and the idle rotations are always among them.</summary>
    public IntegerMaster(Job job, IEnumerable<Column> chosen)
    {
        this.job = job;
        var problem = job.Problem;
        var idle = problem.IdleRotations.SelectMany((rotations, c) => rotations.Select(own => new Column(c, own)));
        columns = [.. chosen.Concat(job.Board.Best?.Columns ?? []).Concat(idle).Distinct()];

        program = SoftRows.NewProgram(problem);
        double[] mostPlots = [.. problem.Classes.Select(plots => plots.Count ?? double.PositiveInfinity)];
        int[] countRows = [.. problem.Classes.Select((plots, c) => program.AddRow(plots.Count ?? 0, mostPlots[c]))];
        var conflictRows = LazyRows.AtMostOne(program);
        foreach (var column in columns)
        {
            List<(int, double)> terms =
            [
                (countRows[column.Class], 1),
                .. problem.TermsOf(column),
                .. problem.Conflicts.RowsOf(column).Select(row => (conflictRows.RowOf(row), 1.0)),
            ];
            program.AddColumn(problem.CostOf(column), mostPlots[column.Class], terms);
        }

        soft = new SoftRows(program, problem);
    }

    /// <summary>By HiGHS's branch and cut.</summary>
    public void Solve(Budget budget) =>
        new ProgramSolver(program, budget, Offer, _ => { }) { Start = EncodeBest(), Seed = job.Seed }.Solve();

    /// <summary>
    /// Depth first, as Sadki et al. do: the column nearest to its next whole number is rounded up first, and down on
    /// the way back.
    /// </summary>
    public void Enumerate(Budget budget)
    {
        if (columns.Length == 0)
            return;
        using var highs = new HighsInstance();
        var tame = new TameProgram(program);
        highs.Set("presolve", "off");
        highs.Load(tame.Program, isInteger: false);

        var lower = new double[program.Costs.Count];
        var upper = program.ColumnUpper.ToArray();
        var path = new Stack<Branch>();
        while (!budget.IsSpent)
        {
            HighsInstance.Check(Highs_changeColsBoundsByRange(highs.Handle, 0, lower.Length - 1, lower, upper));
            if (highs.Run(budget) == HighsOutcome.Optimal && !job.Board.CutsOff(tame.BoundOf(highs.Objective)))
            {
                var values = highs.Solution().Values;
                if (NearestToNextWhole(values) is { } next)
                {
                    path.Push(new Branch(next, lower[next], upper[next], IsRoundedDown: false));
                    lower[next] = Math.Ceiling(values[next]);
                    continue;
                }

                Offer(values);
            }

            if (!Backtrack(path, lower, upper))
                return;
        }
    }

    // Rounds down the last column that is still rounded up. False if there is none.
    private static bool Backtrack(Stack<Branch> path, double[] lower, double[] upper)
    {
        while (path.TryPop(out var branch))
        {
            var column = branch.Column;
            upper[column] = branch.IsRoundedDown ? branch.Upper : lower[column] - 1;
            lower[column] = branch.Lower;
            if (!branch.IsRoundedDown)
            {
                path.Push(branch with { IsRoundedDown = true });
                return true;
            }
        }

        return false;
    }

    // Null if all columns are whole.
    private int? NearestToNextWhole(double[] values)
    {
        var fractional = Enumerable.Range(0, columns.Length).Where(j => Tolerances.Fractionality(values[j]) > 0);
        return fractional.Any() ? fractional.MaxBy(j => values[j] % 1) : null;
    }

    // Null if there is no plan, or it has other columns.
    private double[]? EncodeBest()
    {
        var counts = job.Board.Best?.Columns.CountBy(column => column).ToDictionary();
        if (counts is null || !counts.Keys.All(columns.Contains))
            return null;
        return soft.Complete([.. columns.Select(column => (double)counts.GetValueOrDefault(column))]);
    }

    private void Offer(double[] values)
    {
        int Plots(int j) => (int)Math.Clamp(Math.Round(values[j]), 0, Tolerances.MostPlots);
        job.Offer([.. columns.SelectMany((column, j) => Enumerable.Repeat(column, Plots(j)))]);
    }

    /// <summary>A column that is being rounded, with the limits that it had before.</summary>
    private readonly record struct Branch(int Column, double Lower, double Upper, bool IsRoundedDown);
}
