using CropLang.Solver.Core;
using CropLang.Solver.Highs;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Master;

/// <summary>An optimum of the restricted master.</summary>
/// <param name="IsFeasible">False in the first phase, whose cost is the violation that the columns leave.</param>
/// <param name="Cost">The optimal value.</param>
/// <param name="Support">The columns in use, with their values.</param>
/// <param name="Duals">Of the rows and conflicts.</param>
/// <param name="ClassDuals">Of the rows that count each class's plots.</param>
internal sealed record MasterSolution(bool IsFeasible, double Cost, IReadOnlyList<(Column Column, double Value)> Support, Multipliers Duals, double[] ClassDuals);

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
    private readonly int[] countRows;
    private readonly double scale;
    private int rowCount;
    private bool isFirstPhase = true;
    private double[] reducedCosts = [];

    public RestrictedMaster(Problem problem)
    {
        this.problem = problem;
        scale = CostScale.Of(problem.Stakes);
        highs.Set("presolve", "off");
        highs.Set("simplex_strategy", "0");
        for (var row = 0; row < problem.Lower.Length; row++)
            AddRow(problem.Lower[row], problem.Upper[row], problem.RowScales[row], _ => 0);
        countRows = [.. problem.Classes.Select(plots => plots.Count is { } count ? AddRow(count, count, 1, _ => 0) : -1)];
    }

    /// <summary>Whether the last solve found that the cost falls without end.</summary>
    public bool IsUnbounded { get; private set; }

    /// <summary>Adds the columns that are new, and tells how many were.</summary>
    public int Add(IEnumerable<Column> columns)
    {
        var block = new LinearProgram();
        foreach (var column in columns.Where(known.Add))
        {
            variables.Add(new Variable(column, problem.CostOf(column)));
            block.AddColumn(CostInPhase(variables[^1]), double.PositiveInfinity, TermsOf(column));
        }

        highs.AddColumns(block);
        return block.Costs.Count;
    }

    /// <summary>Adds the rows of the conflicts that a solution violates, and tells whether there were any.</summary>
    public bool AddViolatedConflicts(MasterSolution solution)
    {
        var (activities, loads) = (new double[problem.Lower.Length], new double[problem.Conflicts.RowCount]);
        foreach (var (column, value) in solution.Support)
            problem.Add(column, value, activities, loads);

        var violated = Enumerable.Range(0, loads.Length).Where(row => loads[row] > 1 + 1e-6 && !conflictRows.ContainsKey(row)).ToList();
        foreach (var row in violated)
        {
            var occupants = problem.Model.Conflicts[row / problem.Model.Periods].Occupants.Select(occupant => occupant.Class).ToArray();
            conflictRows[row] = AddRow(double.NegativeInfinity, 1, 1, column => occupants.Contains(column.Class) ? ConflictRowsOf(column).Count(taken => taken == row) : 0);
        }

        return violated.Count > 0;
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

        return new MasterSolution(
            !isFirstPhase, (unit * highs.Objective) + (isFirstPhase ? 0 : problem.Model.FixedCost),
            [.. variables.Zip(values).Where(pair => pair.Second > Zero && pair.First.Column is not null).Select(pair => (pair.First.Column!.Value, pair.Second))],
            prices, [.. countRows.Select(row => row < 0 ? 0 : unit * duals[row])]);
    }

    /// <summary>Keeps the pool bounded: once it is large, the columns of the highest reduced cost in the last solve go.</summary>
    public void Prune()
    {
        var limit = 1000 + (8 * rowCount);
        if (known.Count <= limit)
            return;

        var mask = new int[variables.Count];
        var idle = Enumerable.Range(0, reducedCosts.Length).Where(j => variables[j].Column is not null && reducedCosts[j] > 1e-6);
        foreach (var j in idle.OrderByDescending(j => reducedCosts[j]).Take(limit / 2))
        {
            mask[j] = 1;
            known.Remove(variables[j].Column!.Value);
        }

        HighsInstance.Check(Highs_deleteColsByMask(highs.Handle, mask));
        variables.RemoveAll(variable => variable.Column is { } column && !known.Contains(column));
        reducedCosts = [];
    }

    public void Dispose() => highs.Dispose();

    private HighsOutcome Run(Deadline deadline, bool? firstPhase = null)
    {
        if (firstPhase is { } phase)
        {
            isFirstPhase = phase;
            HighsInstance.Check(Highs_changeColsCostByRange(highs.Handle, 0, variables.Count - 1, [.. variables.Select(CostInPhase)]));
            HighsInstance.Check(Highs_changeColsBoundsByRange(highs.Handle, 0, variables.Count - 1, new double[variables.Count], [.. variables.Select(UpperInPhase)]));
        }

        // A basis that has gone bad is thrown away once.
        var outcome = highs.Run(deadline);
        return outcome == HighsOutcome.Unfinished && !deadline.HasPassed && Highs_clearSolver(highs.Handle) == 0 ? highs.Run(deadline) : outcome;
    }

    private double CostInPhase(Variable variable) => variable.Column is null == isFirstPhase ? variable.Cost * (isFirstPhase ? 1 : scale) : 0;

    private double UpperInPhase(Variable variable) => variable.Column is null && !isFirstPhase ? 0 : double.PositiveInfinity;

    private int AddRow(double lower, double upper, double size, Func<Column, double> coefficient)
    {
        var terms = variables.Select((variable, j) => (j, value: variable.Column is { } column ? coefficient(column) : 0)).Where(term => term.value != 0).ToList();
        HighsInstance.Check(Highs_addRow(highs.Handle, lower, upper, terms.Count, [.. terms.Select(term => term.j)], [.. terms.Select(term => term.value)]));

        var block = new LinearProgram();
        foreach (var sign in new[] { 1, -1 }.Where(sign => double.IsFinite(sign > 0 ? lower : upper)))
        {
            variables.Add(new Variable(null, 1));
            block.AddColumn(CostInPhase(variables[^1]), UpperInPhase(variables[^1]), [(rowCount, sign * size)]);
        }

        highs.AddColumns(block);
        return rowCount++;
    }

    private List<(int Row, double Value)> TermsOf(Column column)
    {
        List<(int, double)> terms =
        [
            .. column.Rotation.Moves.SelectMany(problem.Classes[column.Class].Terms.Column).Select(entry => (entry.Row, entry.Value)),
            .. conflictRows.Count == 0 ? [] : ConflictRowsOf(column).Where(conflictRows.ContainsKey).Select(row => (conflictRows[row], 1.0)),
        ];
        if (countRows[column.Class] >= 0)
            terms.Add((countRows[column.Class], 1));
        return terms;
    }

    private List<int> ConflictRowsOf(Column column)
    {
        var rows = new List<int>();
        foreach (var move in column.Rotation.Moves)
        {
            foreach (var (first, end) in problem.Conflicts.RowsOf(column.Class, move))
                rows.AddRange(Enumerable.Range(first, end - first));
        }

        return rows;
    }

    /// <summary>A column, or without one an artificial variable.</summary>
    private readonly record struct Variable(Column? Column, double Cost);
}
