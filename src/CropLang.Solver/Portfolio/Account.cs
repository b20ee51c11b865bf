using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>What a worker has spent and gained, and so how soon its next turn is due.</summary>
internal sealed class Account(Worker worker, double reserve)
{
    // A worker that closes this share of the gap in a unit of work has twice its plain share, and so on up to a limit.
    private const double FairRate = 0.01;
    private const double MostBoost = 8;

    // Gains fade over this much of the worker's own work, or over this share of all that it has done.
    private const double LeastMemory = 0.1;
    private const double MemoryShare = 0.25;

    // A reserve is paid at this share of one core, after a delay in which most solves end without it. Where there is
    // no other core, the rest of the workers keep more.
    private const double ReserveRate = 0.8;
    private const double ReserveRateAlone = 0.65;
    private const double ReserveDelay = 0.4;

    private double spent;
    private double gained;
    private double rate;

    public Worker Worker => worker;

    /// <summary>Its copies that have begun and are between turns, the longest waiting first.</summary>
    public List<Runner> Waiting { get; } = [];

    /// <summary>How many copies have begun.</summary>
    public int Copies { get; set; }

    /// <summary>Its work so far, each turn divided by its weight. The account that is least due runs next.</summary>
    public double Due { get; set; }

    public double Weight => worker.Share * (1 + Math.Min(MostBoost, rate / FairRate));

    /// <summary>Whether it is behind with its reserve, once all the threads together have done so much work.</summary>
    public bool IsOwed(double allWork, int threads)
    {
        var ofCore = threads > 1 ? ReserveRate : ReserveRateAlone;
        return spent < Math.Min(reserve, ofCore * ((allWork / threads) - ReserveDelay));
    }

    /// <summary>Books a turn, given all that the worker has gained by its end.</summary>
    public void Book(double work, double totalGain)
    {
        spent += work;
        var memory = Math.Max(LeastMemory, MemoryShare * spent);
        rate = (rate * Math.Exp(-work / memory)) + ((totalGain - gained) / Math.Max(memory, work));
        gained = totalGain;
    }
}
