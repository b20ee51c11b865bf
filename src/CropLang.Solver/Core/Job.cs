using System.Runtime.ExceptionServices;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Core;

/// <summary>All that a method needs in order to work on a problem.</summary>
internal sealed record Job(Problem Problem, Scoreboard Board, KernelSet Kernels, Deadline Deadline, int Threads, int Seed)
{
    // HiGHS cannot be interrupted everywhere. Past this, its thread is left to end by itself.
    private const double Grace = 0.4;

    /// <summary>What the user asked for. The deadline, threads and seed of this job stand above those.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>The model, if the problem is the whole of it and no restriction or relaxation.</summary>
    public CropModel? Source { get; init; }

    public Pricer NewPricer() => new(Problem, Kernels);

    /// <summary>Runs each worker on a thread of its own, until all end or the deadline passes.</summary>
    public void RunTogether(params IEnumerable<Action<Job>> workers)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Deadline.Token);
        var deadline = Deadline with { Token = stop.Token };
        Task[] running = [.. workers.Select((work, i) => Task.Factory.StartNew(
            () => work(this with { Deadline = deadline, Seed = unchecked((Seed * 7919) + i), Threads = 1 }), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];

        var all = Task.WhenAll(running);
        while (!all.IsCompleted && !deadline.HasPassed && !running.Any(task => task.IsFaulted))
            Task.WaitAny([all], 10);
        stop.Cancel();
        Task.WaitAny([all], TimeSpan.FromSeconds(Board.IsOptimal || Board.IsInfeasible ? Grace / 8 : Grace));
        if (running.Select(task => task.Exception?.InnerException).FirstOrDefault(error => error is not (null or OperationCanceledException)) is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>Solves another problem, such as a restriction of this one, and returns its scoreboard.</summary>
    public Scoreboard Solve(Problem other, Deadline deadline, Action<Job> method, Action<Scoreboard>? onChange = null)
    {
        // Not disposed: a thread that HiGHS still holds may report to the scoreboard later.
        var stop = new CancellationTokenSource();
        using var link = deadline.Token.Register(stop.Cancel);
        var board = new Scoreboard(other, 0, stop, onChange);
        method(this with { Problem = other, Source = null, Board = board, Deadline = deadline with { Token = stop.Token } });
        return board;
    }
}
