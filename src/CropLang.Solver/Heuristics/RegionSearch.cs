using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Search;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Frees a region of the best plan, holds the rest, and solves the region by branch and bound. Regions grow while they
/// are solved within their budget, and shrink when they are not.
/// </summary>
internal sealed class RegionSearch(Job job)
{
    // Fewer plots are rebuilt sooner by ruin and recreate.
    private const int Smallest = 4;

    // More work solves larger regions, but fewer of them.
    private const double WorkForRegion = 0.5;

    // The size shrinks twice as fast as it grows, so it settles where two regions in three are solved.
    private const double Growth = 0.5;
    private const double Shrinkage = 1;

    // A region's root ends with a round that raises the bound by less than this share, to leave work for its tree.
    private const double RootGain = 1e-3;

    private readonly Random random = job.NewRandom();
    private readonly int[][] neighbours = job.Problem.Conflicts.Neighbours;
    private readonly int[] centres = job.Problem.Conflicts.Plots;
    private double size = Smallest;

    /// <summary>Whether a region can leave out some of the plots.</summary>
    public static bool PaysOn(Problem problem) => problem.Conflicts.Plots.Length > Smallest + 1;

    public void Run(Budget budget)
    {
        var largest = Math.Max(Smallest, centres.Length - 1);
        while (!budget.IsSpent && job.Board.Best is { } best)
        {
            var isSolved = Solve(Region(), best);
            size = Math.Clamp(isSolved ? size + Growth : size - Shrinkage, Smallest, largest);
        }
    }

    private static void Branch(Job part, Column[] start)
    {
        part.Offer(start);
        var relaxation = new AugmentedLagrangian(part);
        var tree = new SearchTree(new OccupancyRule(part.Problem));
        var search = NeighbourSearch.On(part, tree, relaxation, isComplete: false);
        search.Plant(relaxation.SolveRoot(part.Budget, RootGain));
        search.Run(part.Budget);
    }

    // A plot joins the sooner, the more neighbours it has in the region.
    private List<int> Region()
    {
        List<int> region = [centres[random.Next(centres.Length)]];
        while (region.Count < (int)size)
        {
            var border = region.SelectMany(c => neighbours[c]).Where(c => !region.Contains(c)).ToList();
            if (border.Count == 0)
                break;
            region.Add(border[random.Next(border.Count)]);
        }

        return region;
    }

    // True if it has found the best that the region can do.
    private bool Solve(List<int> region, Solution plan)
    {
        Column[] held = [.. plan.Columns.Where(column => !region.Contains(column.Class))];
        var freed = plan.Columns.Except(held).Select(column => column with { Class = region.IndexOf(column.Class) });
        var seeded = job with { Seed = random.Next() };
        var subproblem = Subproblem.Beside(job.Problem, region, held);
        var board = seeded.Solve(subproblem, job.Budget.Within(WorkForRegion), part => Branch(part, [.. freed]));
        var found = board.Best?.Columns.Select(column => column with { Class = region[column.Class] }) ?? [];
        job.Offer([.. held, .. found]);
        return board.IsOptimal;
    }
}
