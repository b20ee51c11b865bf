using CropLang.Solver.Model;
using CropLang.Solver.Orchards;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Annealing;

/// <summary>
/// Runs the <see cref="Annealer"/> again and again, each time for longer. The first run starts from as few plantings as
/// the plots allow, and is over in milliseconds. Each learns for the next how hot it must be for a plan to melt.
/// </summary>
internal static class PlantingAnnealing
{
    private const double FirstWork = 0.004;
    private const double Growth = 2;

    // While there is no plan, each run is followed by so many times its work in search of any.
    private const double MendingWork = 32;

    // In stakes.
    private const double FirstHeat = 0.15;
    private const double MostHeat = 0.4;

    // A run begins this much above where the last one set, and no cooler than that share of where it began.
    private const double Reheat = 1.15;
    private const double LeastHeatKept = 0.7;

    // After each run the best plan goes through the last part of one, from this share on, with a share of the work.
    private const double WarmStart = 0.4;
    private const double WarmWork = 0.3;

    /// <summary>
    /// Where cells are counted by class, a layout is all that there is to find, and the cuts rate it sooner.
    /// </summary>
    public static bool PaysOn(Problem problem) => !problem.HasTrees || LayoutRelaxation.PaysOn(problem);

    public static void Run(Job job)
    {
        var annealer = new Annealer(job);
        var board = job.Board;
        var plan = board.Best ?? board.Hint;
        var heat = FirstHeat * annealer.Stake;

        // Where even a first rotation is hard to find for every plot, another worker must.
        bool LoadOnceFound() => job.Budget.WaitUntil(() => board.Best is not null) && annealer.Load(board.Best!);
        for (var work = FirstWork; !job.Budget.IsSpent; work *= Growth)
        {
            if (!annealer.Load(plan) && !LoadOnceFound())
                return;
            var set = annealer.Cool(heat, 0, work, job.Budget);
            if (!job.Problem.CostsOnlyUse)
                heat = Math.Min(Math.Max(Reheat * set, LeastHeatKept * heat), MostHeat * annealer.Stake);

            if (board.Best is null)
                annealer.Mend(heat, job.Budget.Within(MendingWork * work));

            plan = board.Best ?? annealer.Read();
            if (board.Best is not null && annealer.Load(plan))
                annealer.Cool(heat, WarmStart, WarmWork * work, job.Budget);
        }
    }
}
