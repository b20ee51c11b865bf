using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>A plan that is changed one plot at a time. It may break rows and conflicts, each at a weight.</summary>
internal sealed class Draft
{
    /// <summary>The share of itself by which a cost may be off, after many changes have been added to it.</summary>
    public const double Drift = 1e-9;

    private readonly Problem problem;
    private readonly List<Column> plots = [];

    public Draft(Problem problem)
    {
        this.problem = problem;
        Activities = new double[problem.Lower.Length];
        Loads = new int[problem.Conflicts.RowCount];
        Weights = Multipliers.Zero(problem);
        Load([]);
    }

    /// <summary>Each class in turn, a column for each of its plots; then those added to unlimited classes.</summary>
    public IReadOnlyList<Column> Plots => plots;

    public double[] Activities { get; }

    public int[] Loads { get; }

    /// <summary>What a unit of violation weighs in each row and conflict.</summary>
    public Multipliers Weights { get; }

    /// <summary>With what the broken preferences cost.</summary>
    public double Cost { get; private set; }

    /// <summary>The rows that are broken, and the plantings too many in the conflicts.</summary>
    public int Broken { get; private set; }

    /// <summary>So many plots of a class: the first of some columns, and empty plots if those are too few.</summary>
    public static IEnumerable<Column> Exactly(int count, int plotClass, IEnumerable<Column> columns) =>
        columns.Concat(Enumerable.Repeat(new Column(plotClass, Rotation.None), count)).Take(count);

    /// <summary>Starts again from some columns. Plots without one are left empty.</summary>
    public void Load(IEnumerable<Column> columns)
    {
        var given = columns.ToLookup(column => column.Class);
        WorkClock.Spend(Effort.Item * (plots.Count + Activities.Length));
        plots.Clear();
        Array.Clear(Activities);
        Array.Clear(Loads);
        var penalties = Enumerable.Range(0, Activities.Length).Select(row => problem.Penalty(row, 0)).ToList();
        Cost = problem.Model.FixedCost + penalties.Where(double.IsFinite).Sum();
        Broken = penalties.Count(double.IsInfinity);
        foreach (var (c, plotClass) in problem.Classes.Index())
            plots.AddRange(plotClass.Count is { } count ? Exactly(count, c, given[c]) : given[c]);
        foreach (var (c, rotation) in plots)
            Apply(c, rotation.Moves, 1);
    }

    public void AddPlot(int plotClass) => plots.Add(new Column(plotClass, Rotation.None));

    /// <summary>The columns of the plots that exist.</summary>
    public Column[] Columns() =>
        [.. plots.Where(column => column.Rotation.Moves.Length > 0 || problem.Classes[column.Class].Count is not null)];

    /// <summary>Whether it is cheap enough to be worth offering in place of a plan of some cost.</summary>
    public bool Undercuts(double cost) => Cost <= problem.Costs.Below(cost) + (Drift * Math.Abs(Cost));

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
        var costs = problem.Classes[plotClass].Costs;
        var terms = problem.Classes[plotClass].Terms;
        var stepsOfMove = 1 + problem.Conflicts.Memberships[plotClass].Length + (terms.Rows.Length / costs.Length);
        WorkClock.Spend(Effort.Step * moves.Length * stepsOfMove);
        var change = 0.0;
        foreach (var move in moves)
        {
            Cost += sign * costs[move];
            for (var k = terms.Starts[move]; k < terms.Starts[move + 1]; k++)
            {
                var row = terms.Rows[k];
                var oldActivity = Activities[row];
                var newActivity = oldActivity + (sign * terms.Values[k]);
                Activities[row] = newActivity;
                if (problem.IsSoft(row))
                {
                    Cost -= problem.Penalty(row, oldActivity) - problem.Penalty(row, newActivity);
                    continue;
                }

                var before = problem.Violation(row, oldActivity);
                var after = problem.Violation(row, newActivity);
                var tolerance = problem.Rows[row].Tolerance;
                change += Weights.Rows[row] * (after - before);
                Broken += (after > tolerance ? 1 : 0) - (before > tolerance ? 1 : 0);
            }

            foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
            {
                for (var row = first; row < end; row++)
                {
                    var oldLoad = Loads[row];
                    Loads[row] = oldLoad + sign;
                    if (Math.Max(oldLoad, oldLoad + sign) > 1)
                    {
                        change += sign * Weights.Conflicts[row];
                        Broken += sign;
                    }
                }
            }
        }

        return change;
    }
}
