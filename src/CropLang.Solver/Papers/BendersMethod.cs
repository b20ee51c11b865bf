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
internal static class BendersMethod
{
    // So many of the master's earlier layouts give cuts and plans too.
    private const int EarlierLayouts = 4;

    public static void Run(Job job)
    {
        var (problem, budget, crops) = (job.Problem, job.Budget, Workers.CropsOf(job));
        var excluded = new List<int[]>();
        var ofExcluded = Bound.Infeasible;
        crops.Solve(job, [], budget.Share(0.1));
        while (!budget.IsSpent)
        {
            var master = new LayoutMaster(problem, crops.Cuts, excluded);
            var layouts = new List<int[]>();
            var forMaster = budget.Share(0.7);
            var solver = new ProgramSolver(
                master.Program,
                forMaster,
                values => layouts.Add(master.Decode(values)),
                bound => job.Raise(Bound.Min(master.BoundOf(bound), ofExcluded)))
            {
                Seed = job.Seed,
            };
            solver.Solve();
            layouts.RemoveAll(trees => problem.TallyOf(trees) is not { } own || excluded.Contains(own, Tallies.Comparer));
            if (layouts is not [.., var best])
            {
                if (forMaster.IsSpent)
                    continue;
                break;
            }

            var tally = problem.TallyOf(best)!;
            var known = crops.Cuts.Count;
            crops.Relax(job, tally, budget.Share(0.1));
            var isRatedRight = crops.Cuts.Count == known;
            foreach (var trees in layouts.SkipLast(1).TakeLast(EarlierLayouts))
            {
                if (!job.Board.CutsOff(crops.Estimate(problem.TallyOf(trees)!)))
                    crops.Solve(job, trees, budget.Share(0.05));
            }

            var own = crops.Solve(job, best, budget.Share(isRatedRight ? 0.5 : 0.05));
            if (isRatedRight)
            {
                excluded.Add(tally);
                ofExcluded = Bound.Min(ofExcluded, own);
            }
        }

        CompactMethods.FinishProof(job);
    }
}
