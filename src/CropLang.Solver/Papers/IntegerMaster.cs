using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>The master over a fixed set of columns, in whole numbers. Its solutions are plans; its bounds say nothing about the problem.</summary>
internal sealed class IntegerMaster
{
    private readonly Job job;
    private readonly Column[] columns;
    private readonly LinearProgram program = new();
    private readonly SoftRows soft;

    /// <summary>The columns of the best plan and the idle rotations are always among them.</summary>
    public IntegerMaster(Job job, IEnumerable<Column> chosen)
    {
        this.job = job;
        var problem = job.Problem;
        var idle = problem.IdleRotations.SelectMany((rotations, c) => rotations.Select(rotation => new Column(c, rotation)));
        columns = [.. chosen.Concat(job.Board.Best?.Columns ?? []).Concat(idle).Distinct()];

        program.FixedCost = problem.Model.FixedCost;
        foreach (var row in problem.Model.Rows)
            program.AddRow(row.Lower, row.Upper, row.Leeway);
        int[] countRows = [.. problem.Classes.Select(plots => program.AddRow(plots.Count ?? 0, plots.Count ?? double.PositiveInfinity))];
        var conflictRows = new Dictionary<int, int>();
        foreach (var column in columns)
        {
            program.AddColumn(problem.CostOf(column), problem.Classes[column.Class].Count ?? double.PositiveInfinity, [
                (countRows[column.Class], 1),
                .. problem.TermsOf(column),
                .. problem.Conflicts.RowsOf(column).Select(row => (conflictRows.TryGetValue(row, out var own) ? own : conflictRows[row] = program.AddRow(double.NegativeInfinity, 1), 1.0)),
            ]);
        }

        soft = new SoftRows(program, problem);
    }

    /// <summary>By HiGHS's branch and cut.</summary>
    public void Solve(Budget budget)
    {
        var counts = job.Board.Best?.Columns.CountBy(column => column).ToDictionary();
        var start = counts is not null && counts.Keys.All(columns.Contains) ? soft.Complete([.. columns.Select(column => (double)counts.GetValueOrDefault(column))]) : null;
        new ProgramSolver(program, budget, Offer, _ => { }) { Start = start, Seed = job.Seed }.Solve();
    }

    /// <summary>Depth first, as Sadki et al. do: the column nearest to its next whole number is rounded up first, and down on the way back.</summary>
    public void Enumerate(Budget budget)
    {
        if (columns.Length == 0)
            return;
        using var highs = new HighsInstance();
        var tame = new TameProgram(program);
        highs.Set("presolve", "off");
        highs.Load(tame.Program, isInteger: false);

        var (lower, upper) = (new double[program.Costs.Count], program.ColumnUpper.ToArray());
        var path = new Stack<(int Column, double Lower, double Upper, bool IsSecond)>();
        while (!budget.IsSpent)
        {
            HighsInstance.Check(HighsApi.Highs_changeColsBoundsByRange(highs.Handle, 0, lower.Length - 1, lower, upper));
            if (highs.Run(budget) == HighsOutcome.Optimal && !job.Board.CutsOff(tame.BoundOf(highs.Objective)))
            {
                var values = highs.Solution().Values;
                var next = Enumerable.Range(0, columns.Length).Where(j => Tolerances.Fractionality(values[j]) > 0).DefaultIfEmpty(-1).MaxBy(j => j < 0 ? 0 : values[j] % 1);
                if (next >= 0)
                {
                    path.Push((next, lower[next], upper[next], false));
                    lower[next] = Math.Ceiling(values[next]);
                    continue;
                }

                Offer(values);
            }

            while (path.TryPeek(out var done) && done.IsSecond)
                (lower[done.Column], upper[done.Column]) = (done.Lower, path.Pop().Upper);
            if (!path.TryPop(out var last))
                return;
            (lower[last.Column], upper[last.Column]) = (last.Lower, lower[last.Column] - 1);
            path.Push(last with { IsSecond = true });
        }
    }

    private void Offer(double[] values) => job.Offer([.. columns.SelectMany((column, j) => Enumerable.Repeat(column, (int)Math.Clamp(Math.Round(values[j]), 0, Tolerances.MostPlots)))]);
}
