using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>A plan that is being changed one plot at a time. It may break rows and conflicts, each at a weight.</summary>
internal sealed class Draft
{
    private readonly Problem problem;
    private readonly List<Column> plots = [];

    public Draft(Problem problem)
    {
        this.problem = problem;
        (Activities, Loads) = (new double[problem.Lower.Length], new int[problem.Conflicts.RowCount]);
        Weights = Multipliers.Zero(problem);
        Load([]);
    }

    /// <summary>Each class in turn, a column for each of its plots; then those that were added to unlimited classes.</summary>
    public IReadOnlyList<Column> Plots => plots;

    public double[] Activities { get; }

    public int[] Loads { get; }

    /// <summary>What a unit of violation weighs in each row and conflict.</summary>
    public Multipliers Weights { get; }

    /// <summary>With what the broken preferences cost.</summary>
    public double Cost { get; private set; }

    /// <summary>The rows that are broken, and the plantings too many in the conflicts.</summary>
    public int Broken { get; private set; }

    /// <summary>Starts again from some columns. Plots without one are left empty.</summary>
    public void Load(IEnumerable<Column> columns)
    {
        var given = columns.ToLookup(column => column.Class);
        WorkClock.Spend(Effort.Item * (plots.Count + Activities.Length));
        plots.Clear();
        Array.Clear(Activities);
        Array.Clear(Loads);
        var penalties = Enumerable.Range(0, Activities.Length).Select(row => problem.Penalty(row, 0)).ToList();
        (Cost, Broken) = (problem.Model.FixedCost + penalties.Where(double.IsFinite).Sum(), penalties.Count(double.IsInfinity));
        foreach (var (c, plotClass) in problem.Classes.Index())
            plots.AddRange(plotClass.Count is { } count ? given[c].Concat(Enumerable.Repeat(new Column(c, Rotation.None), count)).Take(count) : given[c]);
        foreach (var (c, rotation) in plots)
            Apply(c, rotation.Moves, 1);
    }

    public void AddPlot(int plotClass) => plots.Add(new Column(plotClass, Rotation.None));

    /// <summary>The columns of the plots that exist.</summary>
    public Column[] Columns() => [.. plots.Where(column => column.Rotation.Moves.Length > 0 || problem.Classes[column.Class].Count is not null)];

    /// <summary>Gives a plot another rotation, and tells by how much the weighted violation grew.</summary>
    public double Set(int plot, Rotation rotation)
    {
        var (c, old) = plots[plot];
        plots[plot] = new Column(c, rotation);
        return Apply(c, old.Moves, -1) + Apply(c, rotation.Moves, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Apply(int plotClass, int[] moves, int sign)
    {
        var (costs, terms, change) = (problem.Classes[plotClass].Costs, problem.Classes[plotClass].Terms, 0.0);
        WorkClock.Spend(Effort.Step * moves.Length * (1 + problem.Conflicts.Memberships[plotClass].Length + (terms.Rows.Length / costs.Length)));
        foreach (var move in moves)
        {
            Cost += sign * costs[move];
            for (var k = terms.Starts[move]; k < terms.Starts[move + 1]; k++)
            {
                var row = terms.Rows[k];
                if (problem.IsSoft(row))
                {
                    Cost -= problem.Penalty(row, Activities[row]) - problem.Penalty(row, Activities[row] += sign * terms.Values[k]);
                    continue;
                }

                var (before, after) = (problem.Violation(row, Activities[row]), problem.Violation(row, Activities[row] += sign * terms.Values[k]));
                change += Weights.Rows[row] * (after - before);
                Broken += (after > problem.Rows[row].Tolerance ? 1 : 0) - (before > problem.Rows[row].Tolerance ? 1 : 0);
            }

            foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
            {
                for (var row = first; row < end; row++)
                {
                    if (Math.Max(Loads[row], Loads[row] += sign) > 1)
                        (change, Broken) = (change + (sign * Weights.Conflicts[row]), Broken + sign);
                }
            }
        }

        return change;
    }
}
