namespace CropLang.Solver.Numerics;

/// <summary>What each kind of step counts on the <see cref="WorkClock"/>: about its seconds on one core.</summary>
internal static class Effort
{
    private const double Nanosecond = 1e-9;

    /// <summary>Asking whether to go on. It keeps a loop that counts nothing else from running for ever.</summary>
    public const double Checkpoint = 100 * Nanosecond;

    /// <summary>An arc in a sweep of either pricing kernel.</summary>
    public const double Arc = 0.5 * Nanosecond;

    /// <summary>A number in a tight loop over an array.</summary>
    public const double Number = 1.5 * Nanosecond;

    /// <summary>A step with a branch or a scattered read.</summary>
    public const double Step = 10 * Nanosecond;

    /// <summary>An item that is allocated, hashed or sorted.</summary>
    public const double Item = 80 * Nanosecond;

    /// <summary>An arc of a graph that the compiler builds.</summary>
    public const double Lowering = 2_000 * Nanosecond;

    /// <summary>A call of HiGHS, however small its program.</summary>
    public const double HighsRun = 200_000 * Nanosecond;

    /// <summary>An entry of an integer program, in HiGHS's presolve.</summary>
    public const double Presolve = 15_000 * Nanosecond;

    /// <summary>An entry of an integer program, in a round of cuts or heuristics at HiGHS's root.</summary>
    public const double RootRound = 4_000 * Nanosecond;

    /// <summary>A simplex iteration, for each row and column and for every few entries of its program.</summary>
    public const double Pivot = 16 * Nanosecond;

    /// <summary>An iteration in a large integer program, of which it touches only a small part.</summary>
    public const double DearestPivot = 180_000 * Nanosecond;
}
