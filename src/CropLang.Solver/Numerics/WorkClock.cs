namespace CropLang.Solver.Numerics;

/// <summary>
/// Counts the work of one thread, in units of about a second of one core. Searches read this and never the wall
/// clock, so a run takes the same course on a slow machine and on a busy one.
/// </summary>
internal sealed class WorkClock
{
    [ThreadStatic]
    private static WorkClock? current;

    public static WorkClock Current => current ??= new WorkClock();

    public double Now { get; private set; }

    /// <summary>When the thread's turn is over. It goes on to its next <see cref="Checkpoint"/>.</summary>
    public double TurnEnd { get; set; } = double.PositiveInfinity;

    /// <summary>
    /// Hands the core back, and returns with the next turn, which begins only once the given condition holds.
    /// Null on a thread that no scheduler runs.
    /// </summary>
    public Action<Func<bool>?>? EndTurn { get; set; }

    /// <summary>Counts work of this thread. <see cref="Effort"/> has the rates.</summary>
    public static void Spend(double work) => Current.Now += work;

    /// <summary>Lets other workers run if this one's turn is over. No lock may be held.</summary>
    public void Checkpoint()
    {
        Now += Effort.Checkpoint;
        if (Now >= TurnEnd)
            EndTurn?.Invoke(null);
    }
}
