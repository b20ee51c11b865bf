using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Master;

/// <summary>
/// The linear program over the rotations found so far (Alfandari et al., (8)-(11)). Conflicts join it once they are
/// violated.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    // Values up to this are the simplex method's way to say 0, and reduced costs above the next leave a column idle.
    private const double Unused = 1e-9;
    private const double Dear = 1e-6;

    // A column must price out by this share of its terms, or noise in the duals would add columns for ever.
    private const double LeastGain = 1e-10;

    // The master holds so many columns, and so many more for each row, before it sheds the idle ones.
    private const int LeastColumns = 200;
    private const int ColumnsInRow = 6;

    private readonly Problem problem;
    private readonly MasterProgram program;
    private readonly HashSet<Column> known = [];
    private readonly MasterRow[] modelRows;
    private readonly MasterRow?[] countRows;
    private readonly Dictionary<int, MasterRow> conflictRows = [];
    private readonly AddedRows added;
    private Restrictions restrictions;

    public RestrictedMaster(Problem problem)
    {
        this.problem = problem;
        restrictions = new Restrictions(problem);
        added = new AddedRows(problem);
        program = new MasterProgram(problem);
        modelRows = [.. Enumerable.Range(0, problem.Rows.Length).Select(row => program.AddRow(problem, row))];
        countRows = [.. problem.Classes.Select(plots =>
            plots.Count is { } count ? program.AddRow(count, count, Magnitudes.Ones, []) : null)];
    }

    public IReadOnlyCollection<Column> Columns => known;

    /// <summary>Adds the columns that are new, and tells how many were.</summary>
    public int Add(IEnumerable<Column> columns)
    {
        var fresh = columns.Where(known.Add).ToList();
        MasterVariable VariableOf(Column column) =>
            new(column, problem.CostOf(column)) { IsAllowed = restrictions.Allows(column) };
        program.Add(fresh.Select(column => (VariableOf(column), TermsOf(column))));
        return fresh.Count;
    }

    /// <summary>Adds a row that holds at every node.</summary>
    public void AddCut(MoveRow cut) => Add(cut, isCut: true);

    /// <summary>Adds the rows of the conflicts that a plan violates, and tells whether there were any.</summary>
    public bool AddViolatedConflicts(FractionalPlan plan)
    {
        if (problem.Conflicts.RowCount == 0)
            return false;
        var activities = new double[problem.Rows.Length];
        var loads = new double[problem.Conflicts.RowCount];
        foreach (var (column, value) in plan.Support)
            problem.Add(column, value, activities, loads);
        WorkClock.Spend(Effort.Step * (loads.Length + (plan.Support.Count * problem.Model.Periods)));
        var violated = Enumerable.Range(0, loads.Length)
            .Where(row => loads[row] > 1 + Tolerances.Whole && !conflictRows.ContainsKey(row))
            .ToHashSet();
        if (violated.Count == 0)
            return false;

        var takers = ColumnsByPlace()
            .SelectMany(pair => problem.Conflicts.LoadOf(pair.Column), (pair, row) => (Row: row, pair.Place))
            .Where(taker => violated.Contains(taker.Row))
            .ToLookup(taker => taker.Row, taker => taker.Place);
        foreach (var row in violated)
        {
            var terms = takers[row].CountBy(place => place).Select(pair => (pair.Key, (double)pair.Value));
            conflictRows[row] = program.AddRow(double.NegativeInfinity, 1, Magnitudes.Ones, [.. terms]);
        }

        return true;
    }

    /// <inheritdoc cref="MasterProgram.Focus"/>
    public void Focus(double cost) => program.Focus(cost);

    /// <summary>Moves to another node of the search.</summary>
    public void Restrict(Restrictions next)
    {
        restrictions = next;
        program.Remove(added.KeepOnly(next.Rows));
        foreach (var row in next.Rows.Where(row => !added.Contains(row)))
            Add(row, isCut: false);
        foreach (var variable in program.Variables)
            variable.IsAllowed = variable.Column is not { } column || next.Allows(column);
        program.UpdateBounds();
        WorkClock.Spend(Effort.Item * program.Variables.Count);
    }

    /// <summary>Null if HiGHS found no optimum.</summary>
    public MasterSolution? Solve(Budget budget)
    {
        if (!program.Solve(budget))
            return null;
        var prices = new Multipliers([.. modelRows.Select(row => row.Dual)], new double[problem.Conflicts.RowCount]);
        foreach (var (conflict, row) in conflictRows)
            prices.Conflicts[conflict] = -row.Dual;
        var support = program.Variables
            .Where(variable => variable is { Value: > Unused, Column: not null, IsAllowed: true })
            .Select(variable => (variable.Column!.Value, variable.Value));
        return new MasterSolution(
            !program.IsFirstPhase,
            program.Objective + (program.IsFirstPhase ? 0 : problem.Model.FixedCost),
            new FractionalPlan([.. support], prices),
            new MasterDuals(prices, added.Duals()),
            [.. countRows.Select(row => row?.Dual ?? 0)]);
    }

    /// <summary>Whether a column would lower the cost of the last solution.</summary>
    public bool IsImprovedBy(Column column)
    {
        var reduced = default(ExactSum);
        reduced.Add(program.IsFirstPhase ? 0 : problem.CostOf(column));
        foreach (var (row, value) in TermsOf(column))
        {
            reduced.Add(-row.Dual * value);
            WorkClock.Spend(Effort.Item);
        }

        return reduced.Value < -LeastGain * reduced.Size;
    }

    /// <summary>Once there are many columns, barred ones go, and then those of the highest reduced cost.</summary>
    public void Prune()
    {
        var limit = LeastColumns + (ColumnsInRow * program.RowCount);
        if (known.Count <= limit)
            return;
        var dropped = program.Variables
            .Where(variable => variable.Column is not null)
            .Where(variable => variable.IsAllowed ? variable.ReducedCost > Dear : variable.ReducedCost != 0)
            .OrderBy(variable => variable.IsAllowed)
            .ThenByDescending(variable => variable.ReducedCost)
            .Take(limit / 2)
            .ToHashSet();
        program.Remove(dropped);
        known.ExceptWith(dropped.Select(variable => variable.Column!.Value));
    }

    public void Dispose() => program.Dispose();

    private IEnumerable<(int Place, Column Column)> ColumnsByPlace() => program.Variables.Index()
        .Where(pair => pair.Item.Column is not null)
        .Select(pair => (pair.Index, pair.Item.Column!.Value));

    private void Add(MoveRow row, bool isCut)
    {
        var byClass = row.Terms.GroupBy(term => term.Class)
            .ToDictionary(terms => terms.Key, terms => terms.ToDictionary(term => term.Move, term => term.Value));
        double TermOf(Column column) =>
            byClass.TryGetValue(column.Class, out var byMove) ? column.Rotation.Moves.Sum(byMove.GetValueOrDefault) : 0;
        var terms = ColumnsByPlace()
            .Select(pair => (pair.Place, Value: TermOf(pair.Column)))
            .Where(term => term.Value != 0);
        var sizes = Magnitudes.Of(row.Terms.Select(term => term.Value));
        added.Add(row, program.AddRow(row.Lower, row.Upper, sizes, [.. terms]), isCut);
    }

    private IEnumerable<(MasterRow Row, double Value)> TermsOf(Column column)
    {
        foreach (var (row, value) in problem.TermsOf(column))
            yield return (modelRows[row], value);
        foreach (var conflict in conflictRows.Count == 0 ? [] : problem.Conflicts.LoadOf(column))
        {
            if (conflictRows.TryGetValue(conflict, out var row))
                yield return (row, 1);
        }

        foreach (var term in added.TermsOf(column))
            yield return term;
        if (countRows[column.Class] is { } count)
            yield return (count, 1);
    }
}
