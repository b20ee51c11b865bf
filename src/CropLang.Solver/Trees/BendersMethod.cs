using CropLang.Solver.Core;
using CropLang.Solver.Highs;

namespace CropLang.Solver.Trees;

/// <summary>
/// Benders decomposition (Maqrot et al., section 4). Where whole rotations cost more than the cuts say, the tally is
/// solved in whole numbers and then excluded, and its own bound stays part of the answer.
/// </summary>
internal static class BendersMethod
{
    public static void Run(Job job)
    {
        var (problem, board, deadline, crops) = (job.Problem, job.Board, job.Deadline, new CropSubproblem(job));
        var (excluded, excludedBound) = (new List<int[]>(), double.PositiveInfinity);
        crops.Solve(job, [], deadline.Share(0.1));
        while (!deadline.HasPassed)
        {
            var (master, layouts) = (new LayoutMaster(problem, crops.Cuts, excluded), new List<int[]>());
            var floor = excludedBound;
            var outcome = new IntegerSolver(master.Program, deadline.Share(0.7), values => layouts.Add(master.Decode(values)), bound =>
                board.Raise(master.HasBound ? Math.Min(bound, floor) : double.NegativeInfinity))
            {
                Seed = job.Seed,
            }.Solve();
            if (outcome == HighsOutcome.Infeasible)
            {
                board.Raise(excludedBound);
                return;
            }

            if (layouts is not [.., var best])
                continue;
            var tally = problem.TallyOf(best)!;
            var rated = crops.Cuts.Count;
            crops.Relax(job, tally, deadline.Share(0.1));
            var isRatedRight = crops.Cuts.Count == rated;

            // The master's earlier layouts give cuts and plans too.
            foreach (var trees in layouts.SkipLast(1).TakeLast(4).Where(trees => !board.CutsOff(crops.Estimate(problem.TallyOf(trees)!))))
                crops.Solve(job, trees, deadline.Share(0.05));
            var own = crops.Solve(job, best, deadline.Share(isRatedRight ? 0.5 : 0.05));
            if (isRatedRight)
            {
                excluded.Add(tally);
                excludedBound = Math.Min(excludedBound, own);
            }
        }
    }
}
