using System.Runtime.InteropServices;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Relaxations.Master;

/// <summary>A row of a <see cref="MasterProgram"/>.</summary>
/// <param name="scale">What HiGHS sees it multiplied by.</param>
internal sealed class MasterRow(double scale)
{
    public double Scale => scale;

    /// <summary>Its place in HiGHS, which changes as others leave.</summary>
    public int Index { get; set; }

    /// <summary>In the last solution; 0 where it would price a side that the row does not have.</summary>
    public double Dual { get; set; }

    public required double Lower { get; init; }

    public required double Upper { get; init; }
}

/// <summary>
/// A column, or without one what a row is missed by: at its weight in a preference, and otherwise artificially.
/// </summary>
internal sealed class MasterVariable(Column? column, double cost)
{
    public Column? Column => column;

    public double Cost => cost;

    /// <summary>The row that it lets be missed.</summary>
    public MasterRow? Row { get; init; }

    public bool IsArtificial { get; init; }

    public bool IsAllowed { get; set; } = true;

    /// <summary>In the last solution.</summary>
    public double Value { get; set; }

    /// <summary>In the last solution, and in HiGHS's units.</summary>
    public double ReducedCost { get; set; }
}

/// <summary>
/// A linear program on HiGHS whose rows and variables come and go. While the variables cannot meet the rows, a first
/// phase minimises artificial ones, so no cost is ever guessed to be large enough. It only guides: nothing that it
/// says is a proof, so its numbers are scaled and clamped to whatever HiGHS will take.
/// </summary>
internal sealed class MasterProgram : IDisposable
{
    // HiGHS drops tiny numbers and loses digits on huge ones. A row is scaled into the usual range if it fits, and may
    // reach up to the most if that saves its smallest entry.
    private const double LeastEntry = 1e-3;
    private const double UsualEntry = 1e6;
    private const double MostEntry = 1e10;
    private const double LeastCost = 1e-2;
    private const double UsualCost = 1 << 30;
    private const double MostNumber = 1e14;

    // A row is missed in units of its largest coefficient, or of this many times its smallest if that is less.
    private const double WidestSlack = 1e3;

    // Costs beyond this many times the best plan's need not be told apart: any of them rules a plan out.
    private const double FocusWidth = 1e6;

    // What the first phase may leave.
    private const double NoViolation = 1e-9;

    private readonly HighsInstance highs = new();
    private readonly List<MasterVariable> variables = [];
    private readonly List<MasterRow> rows = [];
    private readonly Problem problem;
    private double costScale;

    public MasterProgram(Problem problem)
    {
        this.problem = problem;
        costScale = ScaleFor(problem.Stakes.Max());
        highs.Set("presolve", "off");
        highs.Set("simplex_strategy", "0");
    }

    public IReadOnlyList<MasterVariable> Variables => variables;

    public int RowCount => rows.Count;

    public bool IsFirstPhase { get; private set; } = true;

    public double Objective => highs.Objective * Unit;

    private double Unit => IsFirstPhase ? 1 : 1 / costScale;

    /// <summary>Adds a row of the model, as wide as a plan can make it, and still without terms.</summary>
    public MasterRow AddRow(Problem problem, int row)
    {
        var own = problem.Rows[row];
        return AddRow(own.Lower - own.Leeway, own.Upper + own.Leeway, problem.RowSizes[row], [], problem.Slopes[row]);
    }

    /// <summary>Adds a row with terms on the variables at some places. A finite slope is the cost of a miss.</summary>
    public MasterRow AddRow(
        double lower,
        double upper,
        Magnitudes sizes,
        IReadOnlyList<(int Variable, double Value)> terms,
        double slope = double.PositiveInfinity)
    {
        var scale = sizes.ScaleInto(LeastEntry, UsualEntry);
        scale *= new Magnitudes(scale * sizes.Smallest, scale * sizes.Largest).ScaleInto(LeastEntry, MostEntry);
        var row = new MasterRow(scale) { Index = rows.Count, Lower = lower, Upper = upper };
        rows.Add(row);
        int[] places = [.. terms.Select(term => term.Variable)];
        double[] values = [.. terms.Select(term => Clamped(scale * term.Value))];
        var least = double.IsFinite(lower) ? Clamped(scale * lower) : lower;
        var most = double.IsFinite(upper) ? Clamped(scale * upper) : upper;
        HighsInstance.Check(Highs_addRow(highs.Handle, least, most, places.Length, places, values));
        WorkClock.Spend(Effort.Item * (100 + variables.Count));

        var size = sizes.IsEmpty ? 1 : Math.Min(sizes.Largest, WidestSlack * sizes.Smallest);
        MasterVariable Slack() => double.IsFinite(slope)
            ? new MasterVariable(null, slope * size) { Row = row }
            : new MasterVariable(null, 1) { Row = row, IsArtificial = true };
        var signs = new[] { 1, -1 }.Where(sign => double.IsFinite(sign > 0 ? lower : upper));
        Add(signs.Select(sign => (Slack(), new[] { (row, sign * size) }.AsEnumerable())));
        return row;
    }

    public void Add(IEnumerable<(MasterVariable Variable, IEnumerable<(MasterRow Row, double Value)> Terms)> added)
    {
        var block = new LinearProgram();
        foreach (var (variable, terms) in added)
        {
            variables.Add(variable);
            var scaled = terms.Select(term => (term.Row.Index, term.Row.Scale * term.Value));
            block.AddColumn(CostInPhase(variable), UpperInPhase(variable), [.. scaled]);
        }

        foreach (ref var entry in CollectionsMarshal.AsSpan(block.Entries))
            entry = entry with { Value = Clamped(entry.Value) };
        highs.AddColumns(block);
    }

    public void Remove(IReadOnlySet<MasterVariable> dropped)
    {
        int[] mask = [.. variables.Select(variable => dropped.Contains(variable) ? 1 : 0)];
        HighsInstance.Check(Highs_deleteColsByMask(highs.Handle, mask));
        variables.RemoveAll(dropped.Contains);
    }

    public void Remove(IReadOnlySet<MasterRow> dropped)
    {
        if (dropped.Count == 0)
            return;
        Remove(variables.Where(variable => variable.Row is { } row && dropped.Contains(row)).ToHashSet());
        int[] mask = [.. rows.Select(row => dropped.Contains(row) ? 1 : 0)];
        HighsInstance.Check(Highs_deleteRowsByMask(highs.Handle, mask));
        rows.RemoveAll(dropped.Contains);
        foreach (var (index, row) in rows.Index())
            row.Index = index;
    }

    /// <summary>Scales the costs so that HiGHS tells plans of about this cost apart, whatever worse ones pay.</summary>
    public void Focus(double cost)
    {
        var scale = ScaleFor(Math.Min(problem.Stakes.Max(), FocusWidth * Math.Max(Math.Abs(cost), 1)));
        if (scale == costScale)
            return;
        costScale = scale;
        UpdateCosts();
    }

    /// <summary>Tells HiGHS which variables are now allowed.</summary>
    public void UpdateBounds()
    {
        double[] upper = [.. variables.Select(UpperInPhase)];
        var lower = new double[upper.Length];
        HighsInstance.Check(Highs_changeColsBoundsByRange(highs.Handle, 0, upper.Length - 1, lower, upper));
    }

    /// <summary>False if HiGHS found no optimum. Otherwise the rows and variables hold it.</summary>
    public bool Solve(Budget budget)
    {
        var outcome = Run(budget, IsFirstPhase);
        if (outcome is HighsOutcome.Infeasible or HighsOutcome.UnboundedOrInfeasible && !IsFirstPhase)
            outcome = Run(budget, firstPhase: true);
        if (outcome == HighsOutcome.Optimal && IsFirstPhase && highs.Objective <= NoViolation)
            outcome = Run(budget, firstPhase: false);
        if (outcome != HighsOutcome.Optimal)
            return false;

        var (values, reducedCosts, duals) = highs.Solution();
        for (var j = 0; j < values.Length; j++)
        {
            variables[j].Value = values[j];
            variables[j].ReducedCost = reducedCosts[j];
        }

        foreach (var row in rows)
        {
            var dual = duals[row.Index] * row.Scale * Unit;
            row.Dual = double.IsFinite(dual) && double.IsFinite(dual > 0 ? row.Lower : row.Upper) ? dual : 0;
        }

        return true;
    }

    public void Dispose() => highs.Dispose();

    private static double Clamped(double number) => Math.Clamp(number, -MostNumber, MostNumber);

    private HighsOutcome Run(Budget budget, bool firstPhase)
    {
        if (variables.Count == 0)
        {
            IsFirstPhase = firstPhase;
            return HighsOutcome.Optimal;
        }

        if (firstPhase != IsFirstPhase)
        {
            IsFirstPhase = firstPhase;
            UpdateCosts();
            UpdateBounds();
        }

        // A basis that has gone bad is thrown away once.
        var outcome = highs.Run(budget);
        var isRetried = outcome == HighsOutcome.Unfinished && !budget.IsSpent && Highs_clearSolver(highs.Handle) == 0;
        return isRetried ? highs.Run(budget) : outcome;
    }

    private double ScaleFor(double dearest)
    {
        var cheapest = Math.Max(problem.Costs.Smallest, Tolerances.Noise * dearest);
        return new Magnitudes(cheapest, dearest).ScaleInto(LeastCost, UsualCost);
    }

    private void UpdateCosts()
    {
        double[] costs = [.. variables.Select(CostInPhase)];
        HighsInstance.Check(Highs_changeColsCostByRange(highs.Handle, 0, costs.Length - 1, costs));
    }

    private double CostInPhase(MasterVariable variable) =>
        variable.IsArtificial == IsFirstPhase ? Clamped(variable.Cost / Unit) : 0;

    private double UpperInPhase(MasterVariable variable)
    {
        var isOpen = variable.IsArtificial ? IsFirstPhase : variable.IsAllowed;
        return isOpen ? double.PositiveInfinity : 0;
    }
}
