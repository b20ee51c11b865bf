using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Orchards;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>
/// Benders decomposition (Maqrot et al., section 4). Where whole rotations cost more than the cuts say, the tally is
/// solved in whole numbers and then excluded, and its own bound stays part of the answer.
/// </summary>
internal sealed class BendersMethod(Job job, CropSubproblem crops)
{
    // So many of the master's earlier layouts give cuts and plans too.
    private const int EarlierLayouts = 4;

    // Shares of the work that is left. The master and a tally that is about to be excluded get the most, because the
    // bound rests on them. Other layouts only give cuts and plans.
    private const double MasterShare = 0.7;
    private const double ExclusionShare = 0.5;
    private const double CutShare = 0.1;
    private const double GuessShare = 0.05;

    private readonly Problem problem = job.Problem;
    private readonly List<int[]> excluded = [];
    private Bound excludedBound = Bound.Infeasible;

    public static void Run(Job job)
    {
        new BendersMethod(job, Workers.CropsOf(job)).Iterate(job.Budget);
        CompactMethods.FinishProof(job);
    }

    private void Iterate(Budget budget)
    {
        crops.Solve(job, [], budget.Share(CutShare));
        while (!budget.IsSpent)
        {
            var master = new LayoutMaster(problem, crops.Cuts, excluded);
            var forMaster = budget.Share(MasterShare);
            var layouts = SolveMaster(master, forMaster);
            if (layouts.Count > 0)
                SolveCrops(layouts, budget);
            else if (!forMaster.IsSpent)
                return;
        }
    }

    // The layouts that HiGHS finds on its way, the best last.
    private List<int[]> SolveMaster(LayoutMaster master, Budget budget)
    {
        var layouts = new List<int[]>();
        void Keep(double[] values) => layouts.Add(master.Decode(values));
        void Raise(Bound bound) => job.Raise(Bound.Min(master.BoundOf(bound), excludedBound));
        new ProgramSolver(master.Program, budget, Keep, Raise) { Seed = job.Seed }.Solve();
        return layouts.FindAll(IsOpen);
    }

    private bool IsOpen(int[] trees) =>
        problem.TallyOf(trees) is { } tally && !excluded.Contains(tally, Tallies.Comparer);

    private void SolveCrops(List<int[]> layouts, Budget budget)
    {
        var best = layouts[^1];
        var tally = problem.TallyOf(best)!;
        var cutsBefore = crops.Cuts.Count;
        crops.Relax(job, tally, budget.Share(CutShare));
        var isRatedRight = crops.Cuts.Count == cutsBefore;
        foreach (var trees in layouts.SkipLast(1).TakeLast(EarlierLayouts))
        {
            if (!job.Board.CutsOff(crops.Estimate(problem.TallyOf(trees)!)))
                crops.Solve(job, trees, budget.Share(GuessShare));
        }

        var bound = crops.Solve(job, best, budget.Share(isRatedRight ? ExclusionShare : GuessShare));
        if (isRatedRight)
        {
            excluded.Add(tally);
            excludedBound = Bound.Min(excludedBound, bound);
        }
    }
}
