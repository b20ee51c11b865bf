using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>
/// Runs some workers in turns, as many at once as the job has threads. Each gets work in proportion to its weight,
/// which rises with the share of the gap that it has lately closed. Turns are measured on the work clock, so with one
/// thread they always fall the same way. The work of all counts on the caller's clock.
/// </summary>
internal sealed class Scheduler
{
    // Turns start short, so that a small model meets every worker soon, and grow with the solve to save switches.
    private const double ShortestTurn = 0.002;
    private const double LongestTurn = 0.04;
    private const double TurnShare = 0.02;

    // Spreads the seeds of the workers of one solve apart from those of the next seed.
    private const int SeedStride = 7919;

    private readonly Job job;
    private readonly Account[] accounts;
    private readonly Dictionary<Runner, (Account Account, double Advance)> running = [];
    private readonly Queue<Runner> ended = new();
    private readonly List<Runner> started = [];
    private double spent;
    private double lastDue;

    private Scheduler(Job job, IEnumerable<Worker> workers)
    {
        this.job = job;
        accounts = [.. workers.Select(worker => new Account(worker, worker.Reserve(job.Problem)))];
    }

    /// <summary>
    /// Returns when the budget is spent or no worker has anything left to do. The first worker begins.
    /// </summary>
    public static void Run(Job job, IEnumerable<Worker> workers)
    {
        // Not disposed: a thread that HiGHS still holds may ask for its token later.
        var stop = new CancellationTokenSource();
        using var link = job.Budget.Token.Register(stop.Cancel);
        var scheduler = new Scheduler(job with { Budget = job.Budget with { Token = stop.Token } }, workers);
        try
        {
            scheduler.TakeTurns();
        }
        finally
        {
            // What the workers find as they wind down would depend on which of them is quicker.
            job.Board.Close();
            stop.Cancel();
            scheduler.started.ForEach(runner => runner.Release());
        }
    }

    private void TakeTurns()
    {
        while (!job.Budget.IsSpent)
        {
            while (running.Count < job.Threads && Next() is { } account)
                Grant(account);
            if (running.Count == 0)
                return;
            Book(AwaitTurnEnd());
        }
    }

    private Account? Next()
    {
        var ready = accounts.Where(account => account.Waiting.Exists(runner => runner.IsReady) || MayStart(account));
        return ready.MinBy(account => IsOwed(account) ? double.NegativeInfinity : account.Due);
    }

    private double WeightOf(Account account) =>
        account.Weight(spent, accounts.Max(other => other.Merit), hasPlan: job.Board.Best is not null);

    // A reserve is for one copy to get to its end.
    private bool IsOwed(Account account) =>
        account.IsOwed(spent, job.Threads) && !running.Values.Any(turn => turn.Account == account);

    private bool MayStart(Account account) =>
        account.Copies < (account.Worker.HasCopies ? job.Threads : 1) && account.Worker.StartsWhen(job.Board);

    private void Grant(Account account)
    {
        var runner = account.Waiting.Find(waiting => waiting.IsReady) ?? Start(account);
        account.Waiting.Remove(runner);
        var turn = Math.Min(Math.Clamp(TurnShare * spent, ShortestTurn, LongestTurn), job.Budget.End - Budget.Now);

        // A worker saves nothing up while it waits, and pays in advance, so that a free core goes to another.
        account.Due = Math.Max(account.Due, lastDue - LongestTurn);
        if (!IsOwed(account))
            lastDue = Math.Max(lastDue, account.Due);
        var advance = turn / WeightOf(account);
        running.Add(runner, (account, advance));
        account.Due += advance;
        runner.Grant(turn);
    }

    private Runner Start(Account account)
    {
        var own = job with
        {
            Name = account.Worker.Name,
            Budget = job.Budget with { End = double.PositiveInfinity, Horizon = double.PositiveInfinity },
            Threads = 1,
            Seed = unchecked((job.Seed * SeedStride) + started.Count),
        };
        account.Copies++;
        started.Add(new Runner(() => account.Worker.Run(own), OnTurnEnd));
        return started[^1];
    }

    private void OnTurnEnd(Runner runner)
    {
        lock (ended)
        {
            ended.Enqueue(runner);
            Monitor.Pulse(ended);
        }
    }

    private Runner AwaitTurnEnd()
    {
        lock (ended)
        {
            while (ended.Count == 0)
                Monitor.Wait(ended);
            return ended.Dequeue();
        }
    }

    private void Book(Runner runner)
    {
        runner.Failure?.Throw();
        running.Remove(runner, out var turn);
        var account = turn.Account;
        spent += runner.Spent;
        account.Book(runner.Spent, job.Board.GainOf(account.Worker.Name), spent);
        account.Due += (runner.Spent / WeightOf(account)) - turn.Advance;
        if (!runner.HasEnded)
            account.Waiting.Add(runner);
        WorkClock.Spend(runner.Spent);
    }
}
