using CropLang.Compiler.Lowering;
using CropLang.Solver.Trees;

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
        Slopes = [.. model.Rows.Select(row => row.Weight / Math.Max(1, row.Step))];
        HasSoftRows = Slopes.Any(double.IsFinite);
        Stakes = [.. Classes.Select(plots => plots.Costs.Concat(HasSoftRows ? plots.Terms.Rows.Zip(plots.Terms.Values, (row, value) => Slopes[row] * value) : []).Where(double.IsFinite).Max(Math.Abs))];
        CostsOnlyUse = !HasSoftRows && model.Layout is null && Classes.All(plots => plots.Costs[plots.Use] >= 0 && plots.Costs.SkipLast(1).All(cost => cost is 0 or double.PositiveInfinity));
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

    /// <summary>By row: the least that each unit costs by which it is missed. Infinite for a row that must hold.</summary>
    public double[] Slopes { get; }

    /// <summary>Whether any row is a preference.</summary>
    public bool HasSoftRows { get; }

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

    public bool IsSoft(int row) => Slopes[row] != double.PositiveInfinity;

    /// <summary>What a row costs at an activity: infinite if it must hold and does not.</summary>
    public double Penalty(int row, double activity) => (Violation(row, activity), Model.Rows[row]) switch
    {
        var (missed, _) when missed <= Math.Max(Tolerance, 1e-13 * Math.Abs(activity)) => 0,
        (var missed, { Step: > 0 } own) => own.Weight * Math.Ceiling((missed - Tolerance) / own.Step),
        var (missed, own) => own.Weight * missed,
    };

    /// <summary>No row can be priced above what it costs to miss it.</summary>
    public Multipliers Admissible(Multipliers multipliers, double costWeight) => !HasSoftRows ? multipliers : multipliers with
    {
        Rows = [.. multipliers.Rows.Select((price, row) => IsSoft(row) ? Math.Clamp(price, -costWeight * Slopes[row], costWeight * Slopes[row]) : price)],
    };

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
        int[]? tally = null;
        if (Model.Layout is not null)
        {
            if ((tally = this.TallyOf(Column.SitesIn(columns))) is null)
                return null;
            cost += this.AddTrees(tally, activities);
        }

        foreach (var column in columns.Where(column => !column.IsTree))
        {
            if (column.Rotation.Moves.Length == 0 && Classes[column.Class].Count is not null && !IdleRotations[column.Class].Contains(Rotation.None))
                return null;
            Add(column, 1, activities, loads);
            counts[column.Class]++;
            cost += CostOf(column);
        }

        cost += Enumerable.Range(0, Lower.Length).Sum(row => Penalty(row, activities[row]));
        var isValid = double.IsFinite(cost) && !loads.AsSpan().ContainsAnyExceptInRange(0, 1)
            && Enumerable.Range(0, Classes.Length).All(c => (Classes[c].IsInLayout ? tally![c] : Classes[c].Count ?? counts[c]) == counts[c]);
        return isValid ? new Solution(columns, cost) : null;
    }
}
