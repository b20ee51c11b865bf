using CropLang.Solver.Branching;
using CropLang.Solver.Clusters;
using CropLang.Solver.Core;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Frees a region of the best plan, holds the rest, and solves the region by branch and bound. Regions grow while they
/// are solved in time, and shrink when they are not.
/// </summary>
internal sealed class RegionSearch(Job job, Random random) : IPlanSearch
{
    public const int Smallest = 4;

    private const double SecondsForRegion = 0.5;

    private readonly int[] centres = [.. Enumerable.Range(0, job.Problem.Classes.Length).Where(c => job.Problem.Conflicts.Neighbours[c].Length > 0)];
    private double size = Smallest;

    // A region that is begun is finished, and later turns make up for that.
    private double overtime;

    public void Run(Deadline deadline)
    {
        var (seconds, start) = (deadline.SecondsLeft - overtime, Deadline.Now);
        while (Deadline.Now - start < seconds && !job.Deadline.HasPassed && job.Board.Best is { } best)
            size = Math.Clamp(size + (Solve(Region(), best) ? 0.5 : -1), Smallest, Math.Max(Smallest, centres.Length - 1));
        overtime = Deadline.Now - start - seconds;
    }

    // A plot joins the sooner, the more neighbours it has in the region.
    private List<int> Region()
    {
        List<int> region = [centres[random.Next(centres.Length)]];
        while (region.Count < (int)size && region.SelectMany(c => job.Problem.Conflicts.Neighbours[c]).Where(c => !region.Contains(c)).ToList() is [_, ..] border)
            region.Add(border[random.Next(border.Count)]);
        return region;
    }

    // True if it has found the best that the region can do.
    private bool Solve(List<int> region, Solution plan)
    {
        Column[] held = [.. plan.Columns.Where(column => !region.Contains(column.Class))];
        var board = job.Solve(Subproblem.Beside(job.Problem, region, held), job.Deadline.Within(SecondsForRegion), part =>
        {
            part.Board.Offer([.. plan.Columns.Except(held).Select(column => column with { Class = region.IndexOf(column.Class) })]);
            var root = new AugmentedLagrangian(part);
            if (root.SolveRoot(part.Deadline, leastGain: 1e-3))
                new LagrangianBranching(part with { Seed = random.Next() }, new SharedTree(part.Problem, root)).Run(part.Deadline);
        });
        job.Board.Offer([.. held, .. board.Best?.Columns.Select(column => column with { Class = region[column.Class] }) ?? []]);
        return board.IsOptimal;
    }
}
