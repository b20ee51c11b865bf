using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Core;

/// <summary>A lowered model, with what every method derives from it.</summary>
internal sealed class Problem
{
    /// <summary>How far a row may be missed: a hair less than the verifier allows, so that rounding cannot part the two.</summary>
    public const double Tolerance = 0.999 * Compiler.Semantics.Numbers.RowTolerance;

    public Problem(LoweredModel model)
    {
        Model = model;
        Classes = [.. model.Classes];
        Lower = [.. model.Rows.Select(row => row.Lower)];
        Upper = [.. model.Rows.Select(row => row.Upper)];
        Conflicts = new ConflictIndex(model);
        IdleRotations = [.. Classes.Select(plots => plots.Start.IdleRotations.Select(moves => new Rotation([.. moves])).ToArray())];
        Stakes = [.. Classes.Select(plots => plots.Costs.Where(double.IsFinite).Max(Math.Abs))];
        CostsOnlyUse = Classes.All(plots => plots.Costs[plots.Use] >= 0 && plots.Costs.SkipLast(1).All(cost => cost is 0 or double.PositiveInfinity));
        Costs = new CostLattice(this);

        RowScales = new double[Lower.Length];
        foreach (var terms in Classes.Select(plots => plots.Terms))
        {
            for (var k = 0; k < terms.Rows.Length; k++)
                RowScales[terms.Rows[k]] = Math.Max(RowScales[terms.Rows[k]], Math.Abs(terms.Values[k]));
        }

        RowScales.AsSpan().Replace(0, 1);
    }

    public LoweredModel Model { get; }

    public PlotClass[] Classes { get; }

    /// <summary>By row.</summary>
    public double[] Lower { get; }

    /// <summary>By row.</summary>
    public double[] Upper { get; }

    /// <summary>By row: its largest coefficient.</summary>
    public double[] RowScales { get; }

    public ConflictIndex Conflicts { get; }

    /// <summary>By class.</summary>
    public Rotation[][] IdleRotations { get; }

    /// <summary>By class: the largest cost of a move, as a measure of how much its plots matter.</summary>
    public double[] Stakes { get; }

    /// <summary>Whether the cost depends only on which plots are used, as in least land.</summary>
    public bool CostsOnlyUse { get; }

    public CostLattice Costs { get; }

    public bool HasUnlimitedClass => Classes.Any(plots => plots.Count is null);

    public double Violation(int row, double activity) => Math.Max(0, Math.Max(Lower[row] - activity, activity - Upper[row]));

    public double CostOf(Column column) => column.Rotation.Sum(Classes[column.Class].Costs);

    public double ReducedCost(Column column, Multipliers multipliers, double costWeight)
    {
        var (terms, value) = (Classes[column.Class].Terms, costWeight * CostOf(column));
        foreach (var move in column.Rotation.Moves)
        {
            for (var k = terms.Starts[move]; k < terms.Starts[move + 1]; k++)
                value -= multipliers.Rows[terms.Rows[k]] * terms.Values[k];
            foreach (var (first, end) in Conflicts.RowsOf(column.Class, move))
            {
                for (var row = first; row < end; row++)
                    value += multipliers.Conflicts[row];
            }
        }

        return value;
    }

    /// <summary>Adds a multiple of a column to the activities of the rows and the loads of the conflicts.</summary>
    public void Add(Column column, double times, Span<double> activities, Span<double> loads)
    {
        var terms = Classes[column.Class].Terms;
        foreach (var move in column.Rotation.Moves)
        {
            for (var k = terms.Starts[move]; k < terms.Starts[move + 1]; k++)
                activities[terms.Rows[k]] += times * terms.Values[k];
            foreach (var (first, end) in Conflicts.RowsOf(column.Class, move))
            {
                for (var row = first; row < end; row++)
                    loads[row] += times;
            }
        }
    }

    /// <summary>The columns as a solution, or null if they are none.</summary>
    public Solution? Check(IReadOnlyList<Column> columns)
    {
        var (activities, loads, counts) = (new double[Lower.Length], new double[Conflicts.RowCount], new int[Classes.Length]);
        var cost = Model.FixedCost;
        foreach (var column in columns)
        {
            if (column.Rotation.Moves.Length == 0 && Classes[column.Class].Count is not null && !IdleRotations[column.Class].Contains(Rotation.None))
                return null;
            Add(column, 1, activities, loads);
            counts[column.Class]++;
            cost += CostOf(column);
        }

        var isValid = double.IsFinite(cost) && !loads.AsSpan().ContainsAnyExceptInRange(0, 1)
            && Enumerable.Range(0, Classes.Length).All(c => (Classes[c].Count ?? counts[c]) == counts[c])
            && Enumerable.Range(0, Lower.Length).All(row => Violation(row, activities[row]) <= Math.Max(Tolerance, 1e-13 * Math.Abs(activities[row])));
        return isValid ? new Solution(columns, cost) : null;
    }
}
