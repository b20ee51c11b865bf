using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// The linear relaxation of a field with trees, with the rows of cells that have like surroundings added up. A small
/// field, on which the edges count for much, is then bounded again cell by cell.
/// </summary>
internal static class FoldedBound
{
    // Up to this size the crops are flows in the program. Beyond it the cuts so far stand in for them.
    private const int SmallFlows = 10_000;

    // Cell by cell, a field of so many takes about half a minute.
    private const int MostCells = 700;

    // The work that the crops of a field without trees may take, to give a first plan and a first cut.
    private const double FirstLayout = 1;

    /// <summary>Where cells are told apart there is nothing to add up, and the multipliers bound them better.</summary>
    public static bool PaysOn(Problem problem) => !LayoutRelaxation.PaysOn(problem) || problem.HasUnlimitedClass;

    public static void Run(Job job, CropSubproblem crops)
    {
        crops.Solve(job, [], job.Budget.Within(FirstLayout));
        if (!job.IsLarge(CompactModel.Size(job.Problem), SmallFlows))
        {
            LinearProgram ProgramWith(LayoutRows rows) => new CompactModel(job.Problem, job.Budget.Token, rows).Program;
            Solve(job, ProgramWith(LayoutRows.Folded), job.Raise);
            if (!job.Budget.IsSpent && !job.IsLarge(job.Problem.Layout.Cells.Count, MostCells))
                job.Raise(InteriorPoint.BoundOf(ProgramWith(LayoutRows.Squares), job.Budget));
            return;
        }

        var cutsUsed = 0;
        while (job.Budget.WaitUntil(() => crops.Cuts.Count > cutsUsed))
        {
            cutsUsed = crops.Cuts.Count;
            var master = new LayoutMaster(job.Problem, crops.Cuts, [], LayoutRows.Folded);
            Solve(job, master.Program, bound => job.Raise(master.BoundOf(bound)));
        }
    }

    private static void Solve(Job job, LinearProgram program, Action<Bound> onBound) =>
        new ProgramSolver(program, job.Budget, _ => { }, onBound) { IsInteger = false }.Solve();
}
