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

    // Late in a solve every gain is small, and only their order says which search suits the problem. One that finds
    // nothing while another does keeps this share, once it has had so much work to show what it can do.
    private const double LeastStanding = 0.15;
    private const double Trial = 0.5;

    // The leading search has this boost, which fades once it has found nothing for half of the solve.
    private const double LeadBoost = 2.5;

    // A gain counts for the lead by this power of the share of the solve that had passed when it was made.
    private const double LeadFading = 3;

    // A reserve is paid at this share of one core, after a delay in which most solves end without it. Where there is
    // no other core, the rest of the workers keep more.
    private const double ReserveRate = 0.8;
    private const double ReserveRateAlone = 0.65;
    private const double ReserveDelay = 0.4;

    private double spent;
    private double gained;
    private double rate;
    private double lastGainAt;

    public Worker Worker => worker;

    /// <summary>Its copies that have begun and are between turns, the longest waiting first.</summary>
    public List<Runner> Waiting { get; } = [];

    /// <summary>How many copies have begun.</summary>
    public int Copies { get; set; }

    /// <summary>Its work so far, each turn divided by its weight. The account that is least due runs next.</summary>
    public double Due { get; set; }

    /// <summary>For a search for plans: its gains, the later ones counting for more.</summary>
    public double Merit { get; private set; }

    /// <summary>Given the work of all the threads so far, the highest merit, and whether there is a plan.</summary>
    public double Weight(double allWork, double mostMerit, bool hasPlan)
    {
        // Until there is a plan, those who seek one have nothing to show, and it matters more than any bound.
        var boost = worker.OnlyFindsPlans && !hasPlan ? MostBoost : Math.Min(MostBoost, rate / FairRate);
        if (!worker.OnlyFindsPlans || mostMerit == 0)
            return worker.Share * (1 + boost);

        var lead = Merit / mostMerit;
        var standing = Math.Max(Math.Max(LeastStanding, Math.Sqrt(lead)), 1 - (spent / Trial));
        var freshness = Math.Min(1, 2 * lastGainAt / allWork);
        return worker.Share * standing * (1 + Math.Max(boost, LeadBoost * lead * freshness));
    }

    /// <summary>Whether it is behind with its reserve, once all the threads together have done so much work.</summary>
    public bool IsOwed(double allWork, int threads)
    {
        var ofCore = threads > 1 ? ReserveRate : ReserveRateAlone;
        return spent < Math.Min(reserve, ofCore * ((allWork / threads) - ReserveDelay));
    }

    /// <summary>Books a turn, given all that the worker has gained and all the threads have done by its end.</summary>
    public void Book(double work, double totalGain, double allWork)
    {
        spent += work;
        var gain = totalGain - gained;
        var memory = Math.Max(LeastMemory, MemoryShare * spent);
        rate = (rate * Math.Exp(-work / memory)) + (gain / Math.Max(memory, work));
        gained = totalGain;
        if (gain > 0 && worker.OnlyFindsPlans)
        {
            Merit += gain * Math.Pow(allWork, LeadFading);
            lastGainAt = allWork;
        }
    }
}
