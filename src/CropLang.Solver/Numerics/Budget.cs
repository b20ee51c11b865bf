namespace CropLang.Solver.Numerics;

/// <summary>When to stop: at a reading of the thread's <see cref="WorkClock"/>, or once a token says so.</summary>
internal readonly record struct Budget(double End, CancellationToken Token)
{
    // A run that outlasts its horizon is taken to go on for this share of what it has done.
    private const double Overrun = 0.25;

    /// <summary>The reading at which the time limit is likely to fall, for methods that divide up their run.</summary>
    public double Horizon { get; init; } = double.PositiveInfinity;

    /// <summary>The time limit as a timestamp, for the phases in which HiGHS hears of nothing else.</summary>
    public long TimeLimit { get; init; } = long.MaxValue;

    public static double Now => WorkClock.Current.Now;

    /// <summary>The work that is likely to be left.</summary>
    public double Left => Math.Min(End - Now, Math.Max(Horizon - Now, Overrun * Now));

    /// <summary>Asking is also where a worker waits for its next turn, so no lock may be held.</summary>
    public bool IsSpent
    {
        get
        {
            var clock = WorkClock.Current;
            clock.Checkpoint();
            return Token.IsCancellationRequested || clock.Now >= End;
        }
    }

    public static Budget Of(double work, CancellationToken token = default) => new(Now + work, token);

    /// <summary>This budget, or so much work from now if that is less.</summary>
    public Budget Within(double work) => this with { End = Math.Min(End, Now + work) };

    /// <summary>A share of what is left.</summary>
    public Budget Share(double share) => Within(share * Left);

    /// <summary>Counts work that is yet to be done, a turn at a time. False if the budget does not cover it.</summary>
    public bool Prepay(double work)
    {
        while (work > 0 && !IsSpent)
        {
            var instalment = Math.Clamp(WorkClock.Current.TurnEnd - Now, Math.Min(work, Effort.Checkpoint), work);
            WorkClock.Spend(instalment);
            work -= instalment;
        }

        return !IsSpent;
    }

    /// <summary>Lets other workers run until something holds. False if it still does not, and never will.</summary>
    public bool WaitUntil(Func<bool> condition)
    {
        while (!IsSpent && !condition() && WorkClock.Current.EndTurn is { } endTurn)
            endTurn(condition);
        return !IsSpent && condition();
    }
}
