using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Keeps a pool filled with the rotations of drafts, best plans and solved clusters, and with their shifts, and has it
/// dealt out.
/// </summary>
internal sealed class PoolDealer
{
    // More steps let a pattern spread further, and keep the search that feeds the pool waiting.
    private const int Steps = 200;

    // A shifted rotation often fits beside the original, but each takes the room of a different one.
    private const int ShiftsOfEach = 2;

    // A plan with more different rotations would leave the pool too little room for others.
    private const int MostInPlan = RotationPool.Capacity / 2;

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
        this.job = job;
        this.random = random;
        adjacency = new NeighbourGraph(job.Problem);
        pool = new RotationPool(job.Problem, adjacency);
        forest = new ForestSearch(job.Problem, adjacency, pool, random);
    }

    /// <summary>Cheaper columns for the plots that have neighbours, without a clash. Null if none are found.</summary>
    public Column[]? Deal(IReadOnlyList<Column> plan, Budget budget)
    {
        var dealt = plan.Where(HasNeighbours).ToList();
        var different = dealt.DistinctBy(column => (job.Problem.Classes[column.Class].Graph, column.Rotation));
        if (different.Count() > MostInPlan)
            return null;

        var fresh = Sample(dealt).ToList();
        fresh.AddRange(Sample(job.Board.Best!.Columns.Where(HasNeighbours)));
        fresh.AddRange(job.Board.Pool.Read(ref placeInShared, MostAdded).Where(HasNeighbours));
        foreach (var column in fresh)
        {
            pool.Add(column);
            pool.AddShifts(column, ShiftsOfEach, random);
        }

        return forest.Run(dealt, Steps, budget).LastOrDefault();
    }

    private bool HasNeighbours(Column column) => adjacency.Neighbours[column.Class].Length > 0;

    private IEnumerable<Column> Sample(IEnumerable<Column> columns) => columns.Shuffle(random).Take(MostAdded);
}
