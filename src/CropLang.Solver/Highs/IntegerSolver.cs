using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Core;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Highs;

/// <summary>Runs HiGHS's branch and cut on a program, and hands on each solution and bound as it comes.</summary>
internal sealed unsafe class IntegerSolver(LinearProgram program, Deadline deadline, Action<double[]> onSolution, Action<double> onBound)
{
    private const int ImprovingSolution = 4;
    private const int MipInterrupt = 6;

    private readonly double scale = CostScale.Of(program.Costs);
    private ExceptionDispatchInfo? failure;

    /// <summary>A solution to start from.</summary>
    public double[]? Start { get; init; }

    public int Seed { get; init; }

    public HighsOutcome Solve()
    {
        if (program.Costs.Count == 0)
            return SolveEmpty();

        // Presolve can call a feasible model infeasible (HiGHS #2585, #3090), and cannot tell that from unbounded.
        var outcome = Solve(presolve: true);
        return outcome is HighsOutcome.Infeasible or HighsOutcome.UnboundedOrInfeasible ? Solve(presolve: false) : outcome;
    }

    [UnmanagedCallersOnly]
    private static void OnEvent(int kind, byte* message, void* output, int* interrupt, nint state)
    {
        _ = message;
        var solver = (IntegerSolver)GCHandle.FromIntPtr(state).Target!;
        try
        {
            solver.OnEvent(kind, output);
        }
        catch (Exception error)
        {
            // It must not unwind through native frames.
            solver.failure = ExceptionDispatchInfo.Capture(error);
        }

        if (kind == MipInterrupt)
            *interrupt = solver.ShouldStop ? 1 : 0;
    }

    private bool ShouldStop => deadline.HasPassed || failure is not null;

    private void OnEvent(int kind, void* output)
    {
        if (kind == ImprovingSolution)
            onSolution(new ReadOnlySpan<double>(Highs_getCallbackDataOutItem(output, "mip_solution"), program.Costs.Count).ToArray());
        else
            Report(*(double*)Highs_getCallbackDataOutItem(output, "mip_dual_bound"));
    }

    private void Report(double bound)
    {
        if (Math.Abs(bound) < 1e20)
            onBound(bound / scale);
    }

    private HighsOutcome SolveEmpty()
    {
        if (program.RowLower.Any(lower => lower > Problem.Tolerance) || program.RowUpper.Any(upper => upper < -Problem.Tolerance))
            return HighsOutcome.Infeasible;
        onSolution([]);
        onBound(program.FixedCost);
        return HighsOutcome.Optimal;
    }

    private HighsOutcome Solve(bool presolve)
    {
        using var highs = new HighsInstance();
        highs.Set("presolve", presolve ? "on" : "off");
        highs.Set("mip_rel_gap", 1e-8);
        highs.Set("mip_abs_gap", 1e-9);
        highs.Set("random_seed", Seed & int.MaxValue);
        highs.Load(program, scale);
        if (Start is not null)
            HighsInstance.Check(Highs_setSolution(highs.Handle, Start, null, null, null));

        var self = GCHandle.Alloc(this);
        try
        {
            HighsInstance.Check(Highs_setCallback(highs.Handle, &OnEvent, GCHandle.ToIntPtr(self)));
            HighsInstance.Check(Highs_startCallback(highs.Handle, ImprovingSolution));
            HighsInstance.Check(Highs_startCallback(highs.Handle, MipInterrupt));
            var outcome = highs.Run(deadline);
            failure?.Throw();

            const int Feasible = 2;
            if (Highs_getIntInfoValue(highs.Handle, "primal_solution_status", out var status) == 0 && status == Feasible)
                onSolution(highs.Solution().Values);
            if (outcome == HighsOutcome.Optimal && Highs_getDoubleInfoValue(highs.Handle, "mip_dual_bound", out var bound) == 0)
                Report(bound);
            return outcome;
        }
        finally
        {
            self.Free();
        }
    }
}
