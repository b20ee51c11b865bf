using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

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
    private readonly NeighbourGraph adjacency;
    private readonly RotationPool pool;
    private readonly ForestSearch forest;
    private long placeInShared;

    public PoolDealer(Job job, Random random)
    {
        (this.job, this.random, adjacency) = (job, random, new NeighbourGraph(job.Problem));
        pool = new RotationPool(job.Problem, adjacency);
        forest = new ForestSearch(job.Problem, adjacency, pool, random);
    }

    /// <summary>Cheaper columns for the plots that have neighbours, without a clash, or null if none were found.</summary>
    public Column[]? Deal(IReadOnlyList<Column> plan, Budget budget)
    {
        bool HasNeighbours(Column column) => adjacency.Neighbours[column.Class].Length > 0;
        if (plan.Where(HasNeighbours).DistinctBy(column => (job.Problem.Classes[column.Class].Graph, column.Rotation)).Count() > RotationPool.Capacity / 2)
            return null;

        var fresh = new[] { plan, job.Board.Best!.Columns }.SelectMany(columns => columns.Where(HasNeighbours).Shuffle(random).Take(MostAdded)).ToList();
        fresh.AddRange(job.Board.Pool.Read(ref placeInShared, MostAdded).Where(HasNeighbours));
        foreach (var column in fresh)
        {
            pool.Add(column);
            pool.AddShifts(column, ShiftsOfEach, random);
        }

        return forest.Run(plan.Where(HasNeighbours), Steps, budget).LastOrDefault();
    }
}
