using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Neighbourhoods;

/// <summary>
/// Solves the master in whole numbers over the rotations that the other workers have shared, and those of the plans
/// that were once the best. It takes the latest, and more of them while it finishes in time.
/// </summary>
internal static class PoolSearch
{
    private const double Work = 1;

    // In columns, beside those of the best plan.
    private const int FirstSize = 200;
    private const int LargestSize = 4_000;
    private const double Growth = 1.5;

    public static void Run(Job job)
    {
        var random = job.NewRandom();
        var known = new List<Column>();
        var place = 0L;
        double size = FirstSize;
        Solution? best = null;
        bool HasNews() => job.Board.Pool.HasMore(place) || !ReferenceEquals(best, job.Board.Best);
        while (job.Budget.WaitUntil(HasNews))
        {
            best = job.Board.Best;
            var fresh = job.Board.Pool.Read(ref place, LargestSize).Concat(best?.Columns ?? []);
            known = [.. fresh.Reverse().Union(known).Take(LargestSize)];
            WorkClock.Spend(Effort.Item * known.Count);

            // The earlier in the list, the later it was seen.
            var chosen = known.Index().OrderBy(pair => (pair.Index + size) * random.NextDouble()).Take((int)size);
            var budget = job.Budget.Within(Work);
            new IntegerMaster(job, chosen.Select(pair => pair.Item)).Solve(budget);
            size = Math.Clamp(budget.IsSpent ? size / Growth : size * Growth, 1, LargestSize);
        }
    }
}
