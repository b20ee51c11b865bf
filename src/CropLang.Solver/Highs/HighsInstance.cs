using System.Globalization;
using System.Runtime.InteropServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Core;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Highs;

internal enum HighsOutcome
{
    Optimal,
    Infeasible,
    Unbounded,
    UnboundedOrInfeasible,

    /// <summary>Out of time, interrupted, or in numerical trouble: nothing is proven.</summary>
    Unfinished,
}

/// <summary>One HiGHS model. HiGHS schedules by calling thread, so an instance stays on one thread of ours and starts none.</summary>
internal sealed unsafe class HighsInstance : IDisposable
{
    private const int Error = -1;

    public HighsInstance()
    {
        if (Highs_getSizeofHighsInt(Handle) != sizeof(int))
            throw new InvalidOperationException("This HiGHS library is built with 64-bit integers; 32-bit ones are needed.");
        Set("output_flag", "false");
        Set("threads", "1");
    }

    public HighsHandle Handle { get; } = Highs_create();

    public double Objective => Highs_getObjectiveValue(Handle);

    public static void Check(int status)
    {
        if (status == Error)
            throw new InvalidOperationException("HiGHS refused a call.");
    }

    public void Set(string option, string value) => Check(Highs_setStringOptionValue(Handle, option, value));

    public void Set(string option, double value) => Set(option, value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Loads a program with its costs multiplied by <paramref name="scale"/>. A negative scale makes it a maximisation.</summary>
    public void Load(LinearProgram program, double scale = 1, bool isInteger = true)
    {
        var columns = program.Costs.Count;
        var matrix = SparseMatrix.Of(program.Entries, columns);
        Check(Highs_passMip(
            Handle, columns, program.RowLower.Count, matrix.Rows.Length, format: 1, sense: Math.Sign(scale), (scale * program.FixedCost) + 0.0,
            [.. program.Costs.Select(cost => (scale * cost) + 0.0)], new double[columns], CollectionsMarshal.AsSpan(program.ColumnUpper),
            CollectionsMarshal.AsSpan(program.RowLower), CollectionsMarshal.AsSpan(program.RowUpper), matrix.Starts, matrix.Rows, matrix.Values,
            [.. Enumerable.Range(0, columns).Select(column => isInteger && !program.Continuous.Contains(column) ? 1 : 0)]));
    }

    /// <summary>Appends the columns of a program whose rows are this model's.</summary>
    public void AddColumns(LinearProgram block)
    {
        var columns = block.Costs.Count;
        if (columns == 0)
            return;
        var matrix = SparseMatrix.Of(block.Entries, columns);
        Check(Highs_addCols(
            Handle, columns, CollectionsMarshal.AsSpan(block.Costs), new double[columns], CollectionsMarshal.AsSpan(block.ColumnUpper),
            matrix.Rows.Length, matrix.Starts, matrix.Rows, matrix.Values));
    }

    public HighsOutcome Run(Deadline deadline)
    {
        if (deadline.HasPassed)
            return HighsOutcome.Unfinished;

        // The limit would otherwise count all runs of this instance together.
        Check(Highs_zeroAllClocks(Handle));
        Set("time_limit", Math.Clamp(deadline.SecondsLeft, 1e-3, 1e9));
        return Highs_run(Handle) == Error ? HighsOutcome.Unfinished : Highs_getModelStatus(Handle) switch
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
        var (columns, rows) = (Highs_getNumCol(Handle), Highs_getNumRow(Handle));
        var solution = (Values: new double[columns], ReducedCosts: new double[columns], Duals: new double[rows]);
        Check(Highs_getSolution(Handle, solution.Values, solution.ReducedCosts, new double[rows], solution.Duals));
        return solution;
    }

    public void Dispose() => Handle.Dispose();
}
