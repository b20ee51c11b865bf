using System.Runtime.ExceptionServices;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Portfolio;

/// <summary>
/// One copy of a worker on a thread of its own, which runs only while it has a turn. Its stack keeps its place between
/// turns, and HiGHS, which schedules by calling thread, always sees the same one.
/// </summary>
/// <param name="work">What it runs.</param>
/// <param name="onTurnEnd">Hears, on the runner's thread, that a turn is over or the work has ended.</param>
internal sealed class Runner(Action work, Action<Runner> onTurnEnd)
{
    // Exact searches recurse as deep as a horizon is long or a field is large.
    private const int StackBytes = 16 << 20;

    private readonly object gate = new();
    private Thread? thread;
    private Func<bool>? awaited;
    private double? granted;
    private bool isReleased;
    private double turnStart;

    public bool HasEnded { get; private set; }

    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>The work of its last turn.</summary>
    public double Spent { get; private set; }

    /// <summary>Whether what it waits for has come. To be asked only between its turns.</summary>
    public bool IsReady => !HasEnded && (awaited?.Invoke() ?? true);

    public void Grant(double turn)
    {
        lock (gate)
        {
            granted = turn;
            Monitor.Pulse(gate);
        }

        if (thread is not null)
            return;
        thread = new Thread(Run, StackBytes) { IsBackground = true };
        thread.Start();
    }

    /// <summary>Lets it run to its end, which it must have been told to seek.</summary>
    public void Release()
    {
        lock (gate)
        {
            isReleased = true;
            Monitor.Pulse(gate);
        }
    }

    private void Run()
    {
        try
        {
            WorkClock.Current.EndTurn = EndTurn;
            AwaitTurn();
            work();
        }
        catch (OperationCanceledException)
        {
            // The solve is over.
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
        }

        HasEnded = true;
        Report();
    }

    private void EndTurn(Func<bool>? until)
    {
        awaited = until;
        Report();
        AwaitTurn();
    }

    private void Report()
    {
        Spent = Budget.Now - turnStart;
        onTurnEnd(this);
    }

    private void AwaitTurn()
    {
        lock (gate)
        {
            while (granted is null && !isReleased)
                Monitor.Wait(gate);
            turnStart = Budget.Now;
            WorkClock.Current.TurnEnd = turnStart + (granted ?? double.PositiveInfinity);
            granted = null;
        }
    }
}
