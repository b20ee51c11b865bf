using System.Collections.Concurrent;
using CropLang.Solver.Core;

namespace CropLang.Solver.Heuristics;

/// <summary>Takes turns among the searches that fit a problem, and gives the longer turns to those that gain most.</summary>
internal sealed class SearchPortfolio : IPlanSearch
{
    private const double Turn = 0.1;
    private const double LeastShare = 0.3;

    private readonly Job job;
    private readonly Lazy<FirstPlanSearch> first;
    private readonly List<(Lazy<IPlanSearch> Search, double Credit)> searches = [];
    private int next;

    public SearchPortfolio(Job job, ConcurrentQueue<Column>? suggestions = null)
    {
        this.job = job;
        var (problem, random) = (job.Problem, new Random(job.Seed));
        first = new(() => new FirstPlanSearch(job, random));
        if (problem.CostsOnlyUse)
        {
            searches.Add((new(() => new LandSearch(job, random)), 1));
            return;
        }

        if (problem.Conflicts.Neighbours.Any(beside => beside.Length > 0))
            searches.Add((new(() => new RuinAndRecreate(job, random) { Dealer = new PoolDealer(job, random, suggestions) }), 1));
        if (problem.Conflicts.Neighbours.Count(beside => beside.Length > 0) > RegionSearch.Smallest + 1)
            searches.Add((new(() => new RegionSearch(job, random)), 1));
        searches.Add((new(() => new WeightedSearch(job, random)), 1));
    }

    public void Run(Deadline deadline)
    {
        if (job.Board.Best is null)
            first.Value.Run(deadline);
        for (; !deadline.HasPassed && job.Board.Best is not null; next = (next + 1) % searches.Count)
        {
            var ((search, credit), before, start) = (searches[next], job.Board.BestCost, Deadline.Now);
            var share = Math.Max(LeastShare, credit / searches.Max(other => other.Credit));
            search.Value.Run(searches.Count == 1 ? deadline : deadline.Within(Turn * share));

            // The gain in a second, with the older turns fading.
            searches[next] = (search, (0.8 * credit) + ((before - job.Board.BestCost) / Math.Max(LeastShare * Turn, Deadline.Now - start)) + 1e-12);
        }
    }
}
