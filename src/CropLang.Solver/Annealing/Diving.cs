using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Annealing;

/// <summary>
/// Makes <see cref="Dive"/> after dive from the latest root, and has the <see cref="Annealer"/> mend each. Some keep a
/// part of the best plan.
/// </summary>
internal static class Diving
{
    // In stakes. The annealing is so cool that only the smallest plots move, and takes this share of the dive's work.
    private const double Heat = 0.1;
    private const double MendingStart = 0.6;
    private const double MendingShare = 0.5;

    private const double EffortOfArc = 40 * Effort.Step;
    private const double MostReserve = 10;

    // Of column generation in each round. The first dive is a hasty one, so that its plan comes soon.
    private const int FirstSteps = 1;
    private const int Steps = 6;

    // Of every so many dives, one keeps nothing.
    private const int FreshOneIn = 3;

    /// <summary>
    /// About the work of a first dive, which gains only at its end. Where pricing cannot keep the waits, a dive's
    /// rotations break them and it is owed nothing.
    /// </summary>
    public static double ReserveFor(Problem problem)
    {
        if (problem.CostsOnlyUse || (problem.Conflicts.HasWaits && !WaitSearch.AppliesTo(problem)))
            return 0;
        return Math.Min(MostReserve, EffortOfArc * problem.Classes.Sum(plots => (double)plots.Graph.Arcs.Length));
    }

    public static void Run(Job job)
    {
        var random = job.NewRandom();
        var annealer = new Annealer(job);
        RootPlan? root = null;
        Dive? dive = null;
        for (var dives = 0; !job.Budget.IsSpent; dives++)
        {
            if (dive is null || !ReferenceEquals(root, job.Board.Root))
            {
                root = job.Board.Root!;
                dive = new Dive(job, root, random);
                annealer.Weigh(job.Board.Multipliers ?? root.Plan.Prices);
            }

            var began = Budget.Now;
            var kept = dives % FreshOneIn == 0 ? [] : PartOfBest(job, random);
            var columns = dive.Run(kept, dives == 0 ? FirstSteps : Steps, job.Budget);
            job.Board.Pool.Add(dive.Met);
            job.Offer(columns);
            if (annealer.Load(new Proposal(columns)))
                annealer.Cool(Heat * annealer.Stake, MendingStart, MendingShare * (Budget.Now - began), job.Budget);
        }
    }

    // The larger plots are the likelier to stay.
    private static Column[] PartOfBest(Job job, Random random)
    {
        var columns = job.Board.Best?.Columns ?? [];
        var ranked = columns.OrderByDescending(column => job.Problem.Stakes[column.Class] * random.NextDouble());
        return [.. ranked.Take(random.Next(columns.Count))];
    }
}
