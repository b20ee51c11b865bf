using CropLang.Solver.Core;
using CropLang.Solver.Highs;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Master;

/// <summary>
/// The linear program over the rotations found so far (Alfandari et al., (8)-(11)). Conflicts join it once they are
/// violated. While the columns cannot meet the rows, a first phase minimises artificial variables, so no cost is ever
/// guessed to be large enough.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    private const double Zero = 1e-9;

    private readonly Problem problem;
    private readonly HighsInstance highs = new();
    private readonly List<Variable> variables = [];
    private readonly HashSet<Column> known = [];
    private readonly Dictionary<int, int> conflictRows = [];
    private readonly AddedRows added;
    private readonly int[] countRows;
    private readonly double scale;
    private Restrictions restrictions;
    private int rowCount;
    private bool isFirstPhase = true;
    private double[] reducedCosts = [];

    public RestrictedMaster(Problem problem)
    {
        (this.problem, restrictions, scale) = (problem, new Restrictions(problem), CostScale.Of(problem.Stakes));
        highs.Set("presolve", "off");
        highs.Set("simplex_strategy", "0");
        for (var row = 0; row < problem.Lower.Length; row++)
            AddRow(problem.Lower[row], problem.Upper[row], problem.RowScales[row], null, problem.Slopes[row]);
        countRows = [.. problem.Classes.Select(plots => plots.Count is { } count ? AddRow(count, count, 1, null) : -1)];
        added = new AddedRows(problem);
    }

    /// <summary>Whether the last solve found that the cost falls without end.</summary>
    public bool IsUnbounded { get; private set; }

    public IReadOnlyCollection<Column> Columns => known;

    /// <summary>Adds the columns that are new, and tells how many were.</summary>
    public int Add(IEnumerable<Column> columns)
    {
        var block = new LinearProgram();
        foreach (var column in columns.Where(known.Add))
        {
            var variable = new Variable(column, problem.CostOf(column), -1) { IsAllowed = restrictions.Allows(column) };
            variables.Add(variable);
            block.AddColumn(CostInPhase(variable), UpperInPhase(variable), TermsOf(column));
        }

        highs.AddColumns(block);
        return block.Costs.Count;
    }

    /// <summary>Adds a row that holds at every node.</summary>
    public void AddCut(MoveRow cut) => Add(cut, isCut: true);

    /// <summary>Adds the rows of the conflicts that a solution violates, and tells whether there were any.</summary>
    public bool AddViolatedConflicts(MasterSolution solution)
    {
        if (problem.Conflicts.RowCount == 0)
            return false;
        var (activities, loads) = (new double[problem.Lower.Length], new double[problem.Conflicts.RowCount]);
        foreach (var (column, value) in solution.Support)
            problem.Add(column, value, activities, loads);

        var violated = Enumerable.Range(0, loads.Length).Where(row => loads[row] > 1 + 1e-6 && !conflictRows.ContainsKey(row)).ToHashSet();
        var takers = variables.Index().Where(pair => violated.Count > 0 && pair.Item.Column is not null)
            .SelectMany(pair => problem.Conflicts.RowsOf(pair.Item.Column!.Value).Where(violated.Contains).Select(row => (row, pair.Index))).ToLookup(pair => pair.row, pair => pair.Index);
        foreach (var row in violated)
            conflictRows[row] = AddRow(double.NegativeInfinity, 1, 1, [.. takers[row].CountBy(j => j).Select(pair => (pair.Key, (double)pair.Value))]);
        return violated.Count > 0;
    }

    /// <summary>Moves to another node of the search.</summary>
    public void Restrict(Restrictions next)
    {
        restrictions = next;
        var kept = next.Rows.ToHashSet(ReferenceEqualityComparer.Instance);
        Remove(added.Stale(row => !kept.Contains(row)));
        foreach (var row in next.Rows.Where(row => !added.Contains(row)))
            Add(row, isCut: false);
        foreach (var variable in variables)
            variable.IsAllowed = variable.Column is not { } column || next.Allows(column);
        UpdateBounds();
    }

    /// <summary>Null if HiGHS did not finish.</summary>
    public MasterSolution? Solve(Deadline deadline)
    {
        var outcome = Run(deadline);
        if (outcome is HighsOutcome.Infeasible or HighsOutcome.UnboundedOrInfeasible && !isFirstPhase)
            outcome = Run(deadline, firstPhase: true);
        if (outcome == HighsOutcome.Optimal && isFirstPhase && highs.Objective <= Zero)
            outcome = Run(deadline, firstPhase: false);
        IsUnbounded = outcome is HighsOutcome.Unbounded or HighsOutcome.UnboundedOrInfeasible && !isFirstPhase;
        if (outcome != HighsOutcome.Optimal)
            return null;

        (var values, reducedCosts, var duals) = highs.Solution();
        var unit = isFirstPhase ? 1 : 1 / scale;
        var prices = Multipliers.Zero(problem);
        for (var row = 0; row < prices.Rows.Length; row++)
            prices.Rows[row] = double.IsFinite(duals[row] > 0 ? problem.Lower[row] : problem.Upper[row]) ? unit * duals[row] : 0;
        foreach (var (conflict, row) in conflictRows)
            prices.Conflicts[conflict] = Math.Max(0, -unit * duals[row]);

        var support = new List<(Column, double)>();
        for (var j = 0; j < values.Length; j++)
        {
            if (values[j] > Zero && variables[j] is { Column: { } column, IsAllowed: true })
                support.Add((column, values[j]));
        }

        return new MasterSolution(
            !isFirstPhase, (unit * highs.Objective) + (isFirstPhase ? 0 : problem.Model.FixedCost), support,
            new MasterDuals(prices, added.Duals(duals, unit)), [.. countRows.Select(row => row < 0 ? 0 : unit * duals[row])]);
    }

    public double ReducedCost(Column column, MasterSolution solution)
    {
        var value = problem.ReducedCost(column, solution.Duals.Model, solution.IsFeasible ? 1 : 0) - solution.ClassDuals[column.Class];
        foreach (var (row, term) in solution.Duals.Added.Count == 0 ? [] : added.TermsOf(column))
            value -= term * solution.Duals.Added.GetValueOrDefault(row.Row);
        return value;
    }

    /// <summary>Keeps the pool bounded: once it is large, barred columns go, and then those of the highest reduced cost.</summary>
    public void Prune()
    {
        var limit = 200 + (6 * rowCount);
        if (known.Count <= limit)
            return;
        var idle = Enumerable.Range(0, Math.Min(reducedCosts.Length, variables.Count))
            .Where(j => variables[j].Column is not null && (reducedCosts[j] > 1e-6 || (!variables[j].IsAllowed && reducedCosts[j] != 0)));
        RemoveVariables([.. idle.OrderBy(j => variables[j].IsAllowed).ThenByDescending(j => reducedCosts[j]).Take(limit / 2).Select(j => variables[j])]);
    }

    public void Dispose() => highs.Dispose();

    private HighsOutcome Run(Deadline deadline, bool? firstPhase = null)
    {
        if (firstPhase is { } phase)
        {
            isFirstPhase = phase;
            HighsInstance.Check(Highs_changeColsCostByRange(highs.Handle, 0, variables.Count - 1, [.. variables.Select(CostInPhase)]));
            UpdateBounds();
        }

        // A basis that has gone bad is thrown away once.
        var outcome = highs.Run(deadline);
        return outcome == HighsOutcome.Unfinished && !deadline.HasPassed && Highs_clearSolver(highs.Handle) == 0 ? highs.Run(deadline) : outcome;
    }

    private void UpdateBounds() =>
        HighsInstance.Check(Highs_changeColsBoundsByRange(highs.Handle, 0, variables.Count - 1, new double[variables.Count], [.. variables.Select(UpperInPhase)]));

    private double CostInPhase(Variable variable) => variable.IsArtificial == isFirstPhase ? variable.Cost * (isFirstPhase ? 1 : scale) : 0;

    private double UpperInPhase(Variable variable) => (variable.IsArtificial ? isFirstPhase : variable.IsAllowed) ? double.PositiveInfinity : 0;

    private void Add(MoveRow row, bool isCut)
    {
        var byClass = row.Terms.GroupBy(term => term.Class).ToDictionary(terms => terms.Key, terms => terms.ToDictionary(term => term.Move, term => term.Value));
        var terms = new List<(int, double)>();
        for (var j = 0; j < variables.Count; j++)
        {
            if (variables[j].Column is { } column && byClass.TryGetValue(column.Class, out var values) && column.Rotation.Moves.Sum(values.GetValueOrDefault) is var sum and not 0)
                terms.Add((j, sum));
        }

        added.Add(row, AddRow(row.Lower, row.Upper, row.Terms.Select(term => Math.Abs(term.Value)).DefaultIfEmpty(1).Max(), terms), isCut);
    }

    private int AddRow(double lower, double upper, double size, List<(int Variable, double Value)>? terms, double slope = double.PositiveInfinity)
    {
        terms ??= [];
        HighsInstance.Check(Highs_addRow(highs.Handle, lower, upper, terms.Count, [.. terms.Select(term => term.Variable)], [.. terms.Select(term => term.Value)]));
        var block = new LinearProgram();
        foreach (var sign in new[] { 1, -1 }.Where(sign => double.IsFinite(sign > 0 ? lower : upper)))
        {
            variables.Add(double.IsFinite(slope) ? new Variable(null, slope * size, rowCount) : new Variable(null, 1, rowCount) { IsArtificial = true });
            block.AddColumn(CostInPhase(variables[^1]), UpperInPhase(variables[^1]), [(rowCount, sign * size)]);
        }

        highs.AddColumns(block);
        return rowCount++;
    }

    private void Remove(IReadOnlyList<AddedRow> rows)
    {
        if (rows.Count == 0)
            return;
        var mask = new int[rowCount];
        foreach (var row in rows)
            mask[row.Index] = 1;
        RemoveVariables([.. variables.Where(variable => variable.Column is null && mask[variable.Row] == 1)]);

        // HiGHS writes the new number of each row into the mask.
        HighsInstance.Check(Highs_deleteRowsByMask(highs.Handle, mask));
        rowCount -= rows.Count;
        added.Remove(rows, mask);
        foreach (var conflict in conflictRows.Keys)
            conflictRows[conflict] = mask[conflictRows[conflict]];
        foreach (var variable in variables.Where(variable => variable.Column is null))
            variable.Row = mask[variable.Row];
    }

    private void RemoveVariables(HashSet<Variable> dropped)
    {
        HighsInstance.Check(Highs_deleteColsByMask(highs.Handle, [.. variables.Select(variable => dropped.Contains(variable) ? 1 : 0)]));
        variables.RemoveAll(dropped.Contains);
        known.ExceptWith(dropped.Select(variable => variable.Column).OfType<Column>());
        reducedCosts = [];
    }

    private List<(int Row, double Value)> TermsOf(Column column)
    {
        List<(int, double)> terms =
        [
            .. column.Rotation.Moves.SelectMany(problem.Classes[column.Class].Terms.Column).Select(entry => (entry.Row, entry.Value)),
            .. conflictRows.Count == 0 ? [] : problem.Conflicts.RowsOf(column).Where(conflictRows.ContainsKey).Select(row => (conflictRows[row], 1.0)),
            .. added.TermsOf(column).Select(term => (term.Row.Index, term.Value)),
        ];
        if (countRows[column.Class] >= 0)
            terms.Add((countRows[column.Class], 1));
        return terms;
    }

    /// <summary>A column, or without one what a row is missed by: at its weight in a preference, and otherwise artificially.</summary>
    private sealed class Variable(Column? column, double cost, int row)
    {
        public Column? Column { get; } = column;

        public double Cost { get; } = cost;

        public int Row { get; set; } = row;

        public bool IsArtificial { get; init; }

        public bool IsAllowed { get; set; } = true;
    }
}
