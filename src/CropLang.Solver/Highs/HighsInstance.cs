using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Highs;

internal enum HighsOutcome
{
    Optimal,
    Infeasible,
    Unbounded,
    UnboundedOrInfeasible,

    /// <summary>Out of budget, or in numerical trouble: nothing is proven.</summary>
    Unfinished,
}

/// <summary>
/// One HiGHS model. HiGHS schedules by calling thread, so an instance stays on one thread of ours and starts none.
/// </summary>
internal sealed unsafe class HighsInstance : IDisposable
{
    private const int Error = -1;
    private const int Feasible = 2;

    private bool isMip;

    public HighsInstance()
    {
        if (Highs_getSizeofHighsInt(Handle) != sizeof(int))
            throw new InvalidOperationException("This HiGHS library has 64-bit integers; 32-bit ones are needed.");
        Set("output_flag", "false");
        Set("threads", "1");
    }

    public HighsHandle Handle { get; } = Highs_create();

    public double Objective => Highs_getObjectiveValue(Handle);

    /// <summary>
    /// After a run that ended optimal: HiGHS's bound, which in branch and cut may lie under the objective.
    /// </summary>
    public double LeastObjective =>
        isMip && Highs_getDoubleInfoValue(Handle, "mip_dual_bound", out var bound) == 0 ? bound : Objective;

    public bool HasSolution =>
        Highs_getIntInfoValue(Handle, "primal_solution_status", out var status) == 0 && status == Feasible;

    public static void Check(int status)
    {
        if (status == Error)
            throw new InvalidOperationException("HiGHS refused a call.");
    }

    public void Set(string option, string value) => Check(Highs_setStringOptionValue(Handle, option, value));

    public void Set(string option, double value) => Set(option, value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>
    /// Loads a program with its costs multiplied by <paramref name="scale"/>. A negative scale makes it a maximisation.
    /// </summary>
    public void Load(LinearProgram program, double scale = 1, bool isInteger = true)
    {
        var columns = program.Costs.Count;
        isMip = isInteger && program.Continuous.Count < columns;
        var matrix = SparseMatrix.Of(program.Entries, columns);
        int IntegralityOf(int column) => isInteger && !program.Continuous.Contains(column) ? 1 : 0;

        // Adding 0 turns -0 into 0, which an export would otherwise show.
        double Scaled(double cost) => (scale * cost) + 0.0;
        Check(Highs_passMip(
            Handle, columns, program.RowLower.Count, matrix.Rows.Length, format: 1, sense: Math.Sign(scale),
            Scaled(program.FixedCost), [.. program.Costs.Select(Scaled)],
            new double[columns], CollectionsMarshal.AsSpan(program.ColumnUpper),
            CollectionsMarshal.AsSpan(program.RowLower), CollectionsMarshal.AsSpan(program.RowUpper),
            matrix.Starts, matrix.Rows, matrix.Values,
            [.. Enumerable.Range(0, columns).Select(IntegralityOf)]));
    }

    /// <summary>Appends the columns of a program whose rows are this model's.</summary>
    public void AddColumns(LinearProgram block)
    {
        var columns = block.Costs.Count;
        if (columns == 0)
            return;
        var matrix = SparseMatrix.Of(block.Entries, columns);
        Check(Highs_addCols(
            Handle, columns, CollectionsMarshal.AsSpan(block.Costs),
            new double[columns], CollectionsMarshal.AsSpan(block.ColumnUpper),
            matrix.Rows.Length, matrix.Starts, matrix.Rows, matrix.Values));
    }

    public void StartFrom(double[] values) => Check(Highs_setSolution(Handle, values, null, null, null));

    public HighsOutcome Run(Budget budget, Action<double[]>? onSolution = null, Action<double>? onBound = null)
    {
        // Nothing can pause the set-up, so it is paid for in advance, and other workers catch up first.
        var listener = new HighsListener(Handle, budget, onSolution, onBound);
        if (!budget.Prepay(listener.SetUp(isMip)))
            return HighsOutcome.Unfinished;

        // The limit would otherwise count all runs of this instance together.
        Check(Highs_zeroAllClocks(Handle));
        var secondsLeft = ((double)budget.TimeLimit - Stopwatch.GetTimestamp()) / Stopwatch.Frequency;
        Set("time_limit", Math.Clamp(secondsLeft, 1e-3, 1e9));
        var status = listener.Run();
        return status == Error ? HighsOutcome.Unfinished : Highs_getModelStatus(Handle) switch
        {
            7 => HighsOutcome.Optimal,
            8 => HighsOutcome.Infeasible,
            9 => HighsOutcome.UnboundedOrInfeasible,
            10 => HighsOutcome.Unbounded,
            _ => HighsOutcome.Unfinished,
        };
    }

    /// <summary>The reduced cost of a column is its cost minus the duals times its terms.</summary>
    public (double[] Values, double[] ReducedCosts, double[] Duals) Solution()
    {
        var columns = Highs_getNumCol(Handle);
        var rows = Highs_getNumRow(Handle);
        var solution = (Values: new double[columns], ReducedCosts: new double[columns], Duals: new double[rows]);
        Check(Highs_getSolution(Handle, solution.Values, solution.ReducedCosts, new double[rows], solution.Duals));
        return solution;
    }

    public void Dispose() => Handle.Dispose();
}
