using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>The one form that every worker takes: a lowered model, with what they all derive from it.</summary>
internal sealed class Problem
{
    /// <param name="model">What to solve.</param>
    /// <param name="hasAllCosts">False if it stands for plans that also pay for rules which it leaves out.</param>
    public Problem(LoweredModel model, bool hasAllCosts = true)
        : this(model, hasAllCosts, like: null)
    {
    }

    private Problem(LoweredModel model, bool hasAllCosts, Problem? like)
    {
        Model = model;
        Classes = [.. model.Classes];
        Rows = [.. model.Rows];
        Lower = [.. Rows.Select(row => row.Lower)];
        Upper = [.. Rows.Select(row => row.Upper)];
        Slopes = [.. Rows.Select(row => row.Weight / Math.Max(1, row.Step))];
        HasSoftRows = Slopes.Any(double.IsFinite);
        Conflicts = like?.Conflicts ?? new ConflictIndex(model);
        IdleRotations = [.. Classes.Select(IdleRotationsOf)];
        Stakes = [.. Classes.Select(StakeOf)];
        RowSizes = SizesOfRows();
        RowScales = [.. RowSizes.Select(sizes => sizes.IsEmpty ? 1 : sizes.Largest)];
        HasUnlimitedClass = Classes.Any(plots => plots.Count is null);
        HasNeighbours = Conflicts.Plots.Length > 0;
        CostsOnlyUse = !HasSoftRows && !HasTrees && Classes.All(PaysOnlyForUse);
        Costs = like?.Costs ?? new CostLattice(this, hasAllCosts);
        WorkClock.Spend(Effort.Step * Classes.Sum(plots => (4.0 * plots.Costs.Length) + plots.Terms.Rows.Length));
    }

    public LoweredModel Model { get; }

    /// <summary>
    /// The verifier's cost of a proposal, or null if it is no plan. It is asked where a row is met or missed so
    /// narrowly that rounding decides. Without one, such a row counts as met.
    /// </summary>
    public Func<Proposal, double?>? Referee { get; init; }

    public PlotClass[] Classes { get; }

    public Row[] Rows { get; }

    /// <summary>By row.</summary>
    public double[] Lower { get; }

    /// <summary>By row.</summary>
    public double[] Upper { get; }

    /// <summary>By row: the sizes of its coefficients.</summary>
    public Magnitudes[] RowSizes { get; }

    /// <summary>By row: its largest coefficient, or 1 if it has none.</summary>
    public double[] RowScales { get; }

    /// <summary>By row: the least that each unit costs by which it is missed. Infinite if it must hold.</summary>
    public double[] Slopes { get; }

    public ConflictIndex Conflicts { get; }

    /// <summary>By class.</summary>
    public Rotation[][] IdleRotations { get; }

    /// <summary>By class: the largest cost of a move. It sets temperatures and step lengths, never a proof.</summary>
    public double[] Stakes { get; }

    public CostLattice Costs { get; }

    /// <summary>Whether any row is a preference.</summary>
    public bool HasSoftRows { get; }

    /// <summary>Whether some conflicts lie between plots.</summary>
    public bool HasNeighbours { get; }

    public bool HasUnlimitedClass { get; }

    public bool HasTrees => Model.Layout is not null;

    /// <summary>Whether the cost depends only on which plots are used, as in least land.</summary>
    public bool CostsOnlyUse { get; }

    /// <summary>The same plans at the same costs, written with tighter rows or with more.</summary>
    public Problem With(LoweredModel tighter) => new(tighter, hasAllCosts: true, like: this) { Referee = Referee };

    public bool IsSoft(int row) => Slopes[row] != double.PositiveInfinity;

    public double Violation(int row, double activity) =>
        Math.Max(0, Math.Max(Lower[row] - activity, activity - Upper[row]));

    public bool IsBroken(int row, double activity) => Violation(row, activity) > Rows[row].Tolerance;

    /// <summary>What a row costs at an activity: infinite if it must hold and does not.</summary>
    public double Penalty(int row, double activity)
    {
        var own = Rows[row];
        var missed = Violation(row, activity);
        if (missed <= own.Tolerance)
            return 0;
        return own.Weight * (own.Step > 0 ? Math.Ceiling((missed - own.Tolerance) / own.Step) : missed);
    }

    /// <summary>No row can be priced above what it costs to miss it.</summary>
    public Multipliers Admissible(Multipliers multipliers, double costWeight)
    {
        double Limited(double price, int row) =>
            IsSoft(row) ? Math.Clamp(price, -costWeight * Slopes[row], costWeight * Slopes[row]) : price;
        return HasSoftRows ? multipliers with { Rows = [.. multipliers.Rows.Select(Limited)] } : multipliers;
    }

    public double CostOf(Column column) => column.Rotation.Sum(Classes[column.Class].Costs);

    /// <summary>The column's entries in the rows. A row comes once for each move that has a term in it.</summary>
    public IEnumerable<(int Row, double Value)> TermsOf(Column column) =>
        column.Rotation.Moves.SelectMany(Classes[column.Class].Terms.Column).Select(entry => (entry.Row, entry.Value));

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

        foreach (var wait in Conflicts.WaitsFilledBy(column))
        {
            foreach (ref var load in loads.Slice(wait * Model.Periods, Model.Periods))
                load += times;
        }
    }

    private static Rotation[] IdleRotationsOf(PlotClass plots) =>
        [.. plots.Start.IdleRotations.Select(moves => new Rotation([.. moves]))];

    private static bool PaysOnlyForUse(PlotClass plots) =>
        plots.Costs[plots.Use] >= 0 && !plots.Costs.AsSpan(0, plots.Use).ContainsAnyExcept(0, double.PositiveInfinity);

    private double StakeOf(PlotClass plots)
    {
        var penalties = HasSoftRows ? plots.Terms.Rows.Zip(plots.Terms.Values, (row, term) => Slopes[row] * term) : [];
        return Magnitudes.Of(plots.Costs.Concat(penalties)).Largest;
    }

    private Magnitudes[] SizesOfRows()
    {
        var sizes = new Magnitudes[Rows.Length];
        foreach (var terms in Classes.Select(plots => plots.Terms))
        {
            for (var k = 0; k < terms.Rows.Length; k++)
                sizes[terms.Rows[k]] = sizes[terms.Rows[k]].With(terms.Values[k]);
        }

        return sizes;
    }
}
