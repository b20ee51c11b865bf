using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// The linear relaxation of a field with trees, with the rows of cells that have like surroundings added up.
/// </summary>
internal static class FoldedBound
{
    // Up to this size the crops are flows in the program. Beyond it the cuts so far stand in for them.
    private const int SmallFlows = 10_000;

    // The work that the crops of a field without trees may take, to give a first plan and a first cut.
    private const double FirstLayout = 1;

    public static void Run(Job job, CropSubproblem crops)
    {
        crops.Solve(job, [], job.Budget.Within(FirstLayout));
        if (!job.IsLarge(CompactModel.Size(job.Problem), SmallFlows))
        {
            Solve(job, new CompactModel(job.Problem, job.Budget.Token, isFolded: true).Program, job.Raise);
            return;
        }

        var cutsUsed = 0;
        while (job.Budget.WaitUntil(() => crops.Cuts.Count > cutsUsed))
        {
            cutsUsed = crops.Cuts.Count;
            var master = new LayoutMaster(job.Problem, crops.Cuts, [], isFolded: true);
            Solve(job, master.Program, bound => job.Raise(master.BoundOf(bound)));
        }
    }

    private static void Solve(Job job, LinearProgram program, Action<Bound> onBound) =>
        new ProgramSolver(program, job.Budget, _ => { }, onBound) { IsInteger = false }.Solve();
}
