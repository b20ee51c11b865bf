using System.Collections.Concurrent;
using CropLang.Solver.Clusters;
using CropLang.Solver.Core;

namespace CropLang.Solver.Heuristics;

/// <summary>Keeps a pool filled with the rotations of drafts, best plans and solved clusters, and with their shifts, and has it dealt out.</summary>
internal sealed class PoolDealer
{
    private const int Steps = 200;
    private const int ShiftsOfEach = 2;

    // A deal adds at most so many rotations from each source, so that it never turns over the whole pool.
    private const int MostAdded = RotationPool.Capacity / 16;

    private readonly Job job;
    private readonly Random random;
    private readonly ConcurrentQueue<Column> suggestions;
    private readonly Layout layout;
    private readonly RotationPool pool;
    private readonly ForestSearch forest;

    public PoolDealer(Job job, Random random, ConcurrentQueue<Column>? suggestions)
    {
        (this.job, this.random, this.suggestions, layout) = (job, random, suggestions ?? new(), new Layout(job.Problem));
        pool = new RotationPool(job.Problem, layout);
        forest = new ForestSearch(job.Problem, layout, pool, random);
    }

    /// <summary>Cheaper columns for the plots that have neighbours, without a clash, or null if none were found.</summary>
    public Column[]? Deal(IReadOnlyList<Column> plan, Deadline deadline)
    {
        bool HasNeighbours(Column column) => layout.Neighbours[column.Class].Length > 0;
        if (plan.Where(HasNeighbours).DistinctBy(column => (job.Problem.Classes[column.Class].Graph, column.Rotation)).Count() > RotationPool.Capacity / 2)
            return null;

        var fresh = new[] { plan, job.Board.Best!.Columns }.SelectMany(columns => columns.Where(HasNeighbours).Shuffle(random).Take(MostAdded)).ToList();
        for (var taken = 0; taken < MostAdded && suggestions.TryDequeue(out var column); taken++)
            fresh.Add(column);
        foreach (var column in fresh)
        {
            pool.Add(column);
            pool.AddShifts(column, ShiftsOfEach, random);
        }

        return forest.Run(plan.Where(HasNeighbours), Steps, deadline).LastOrDefault();
    }
}
