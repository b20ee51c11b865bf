using System.Collections.Concurrent;
using CropLang.Solver.Core;

namespace CropLang.Solver.Heuristics;

/// <summary>Takes turns among the searches that fit a problem, and gives the longer turns to those that find better plans.</summary>
internal sealed class SearchPortfolio : IPlanSearch
{
    private const double Turn = 0.1;

    private readonly Job job;
    private readonly Lazy<FirstPlanSearch> first;
    private readonly List<(Lazy<IPlanSearch> Search, double Credit)> searches = [];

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
        for (var i = 0; !deadline.HasPassed && job.Board.Best is not null; i = (i + 1) % searches.Count)
        {
            var ((search, credit), before) = (searches[i], job.Board.BestCost);
            search.Value.Run(searches.Count == 1 ? deadline : deadline.Within(Turn * credit / searches.Max(other => other.Credit)));
            searches[i] = (search, (0.9 * credit) + (job.Board.BestCost < before ? 1 : 0.02));
        }
    }
}
