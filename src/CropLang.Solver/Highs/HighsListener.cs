using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using CropLang.Solver.Numerics;
using static CropLang.Solver.Highs.HighsApi;

namespace CropLang.Solver.Highs;

/// <summary>
/// Hears from HiGHS during one run. It counts the run's work, lets the scheduler pause it, stops it when the budget is
/// spent, and hands on solutions and bounds.
/// </summary>
internal sealed unsafe class HighsListener(
    HighsHandle highs, Budget budget, Action<double[]>? onSolution, Action<double>? onBound)
{
    private const int SimplexInterrupt = 1;
    private const int InteriorInterrupt = 2;
    private const int ImprovingSolution = 4;
    private const int MipInterrupt = 6;

    // HiGHS takes numbers from here on for infinite.
    private const double Infinite = 1e20;

    // An LP spends about so many iterations' worth before its first.
    private const double PivotsOfSetUp = 20;

    // What an iteration costs on the smallest program, in rows.
    private const double PivotOverhead = 400;

    // At the root of an integer program, each iteration stands for so many: heuristics do not report theirs.
    private const double PivotsAtRoot = 4;

    private readonly int columns = Highs_getNumCol(highs);
    private readonly int entries = Highs_getNumNz(highs);
    private readonly double pivot = Effort.Pivot
        * (PivotOverhead + Highs_getNumCol(highs) + Highs_getNumRow(highs) + (Highs_getNumNz(highs) / 8.0));

    private long iterations;
    private ExceptionDispatchInfo? failure;

    /// <summary>The work of a run before HiGHS first calls back.</summary>
    public double SetUp(bool isMip) => Effort.HighsRun + (isMip ? Effort.Presolve * entries : PivotsOfSetUp * pivot);

    /// <summary>Runs HiGHS, and gives its status.</summary>
    public int Run()
    {
        var self = GCHandle.Alloc(this);
        try
        {
            HighsInstance.Check(Highs_setCallback(highs, &OnEvent, GCHandle.ToIntPtr(self)));
            ReadOnlySpan<int> kinds = [SimplexInterrupt, InteriorInterrupt, ImprovingSolution, MipInterrupt];
            foreach (var kind in kinds)
                HighsInstance.Check(Highs_startCallback(highs, kind));
            var status = Highs_run(highs);
            failure?.Throw();
            return status;
        }
        finally
        {
            self.Free();
        }
    }

    [UnmanagedCallersOnly]
    private static void OnEvent(int kind, byte* message, void* output, int* interrupt, nint state)
    {
        _ = message;
        var listener = (HighsListener)GCHandle.FromIntPtr(state).Target!;
        var shouldStop = true;
        try
        {
            shouldStop = listener.failure is not null || listener.Hear(kind, output);
        }
        catch (Exception error)
        {
            // It must not unwind through native frames.
            listener.failure = ExceptionDispatchInfo.Capture(error);
        }

        if (kind != ImprovingSolution)
            *interrupt = shouldStop ? 1 : 0;
    }

    // True if HiGHS is to stop.
    private bool Hear(int kind, void* output)
    {
        if (kind == ImprovingSolution)
        {
            var values = Highs_getCallbackDataOutItem(output, "mip_solution");
            onSolution?.Invoke(new ReadOnlySpan<double>(values, columns).ToArray());
            return false;
        }

        if (kind is SimplexInterrupt or InteriorInterrupt)
        {
            // The interior point method calls after each step of its conjugate gradients, which is about half a pivot.
            WorkClock.Spend(kind == SimplexInterrupt ? pivot : pivot / 2);
            return budget.IsSpent;
        }

        var total = *(long*)Highs_getCallbackDataOutItem(output, "mip_total_lp_iterations");
        var isAtRoot = *(long*)Highs_getCallbackDataOutItem(output, "mip_node_count") == 0;
        var iteration = Math.Min(isAtRoot ? PivotsAtRoot * pivot : pivot, Effort.DearestPivot);
        WorkClock.Spend(iteration * Math.Max(0, total - iterations));
        WorkClock.Spend(isAtRoot ? Effort.RootRound * entries : iteration);
        iterations = total;
        var bound = *(double*)Highs_getCallbackDataOutItem(output, "mip_dual_bound");
        if (Math.Abs(bound) < Infinite)
            onBound?.Invoke(bound);
        return budget.IsSpent;
    }
}
