using CropLang.Compiler.Lowering;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>The whole model on HiGHS, as each of the papers has it for comparison.</summary>
internal static class CompactMethods
{
    // In variables. A larger program would take its memory and time only to be built.
    private const int LargestCellProgram = 1_500_000;

    public static void Compact(Job job)
    {
        RunHighs(job);
        FinishProof(job);
    }

    /// <summary>The MIP of Maqrot et al., with a flow for each cell.</summary>
    public static void Cells(Job job)
    {
        static long SizeOf(PlotClass plots) =>
            (long)plots.Graph.Arcs.Length * (plots.IsInLayout ? plots.Count!.Value : 1);
        var size = job.Problem.Classes.Sum(SizeOf);
        if (size > LargestCellProgram)
        {
            var reason = FormattableString.Invariant($"cell by cell it would have about {size:N0} variables");
            throw new UnfitMethodException($"{reason}; aggregated and auto count like cells together");
        }

        var (cells, origins) = job.Problem.CellByCell();
        Column InWhole(Column column) => column with { Class = origins[column.Class] };
        Solution? offered = null;
        job.Solve(cells, job.Budget, RunHighs, part =>
        {
            if (part.Best is { } best && !ReferenceEquals(best, offered))
                job.Offer(new Proposal([.. best.Columns.Select(InWhole)], best.Trees));
            offered = part.Best;
            job.Raise(part.Bound);
        });
        FinishProof(job);
    }

    /// <summary>
    /// HiGHS ends without a proof where the model's numbers lie beyond its tolerances, or the objective has no limit.
    /// The portfolio then takes over.
    /// </summary>
    public static void FinishProof(Job job)
    {
        if (!job.Budget.IsSpent)
            Workers.Run(job);
    }

    private static void RunHighs(Job job)
    {
        var rows = job.Options.AdjacencyRows;
        ICompactModel model = job.Options.Formulation == Formulation.Flow
            ? new CompactModel(NeighbourRow.Impose(job.Problem, rows), job.Budget.Token)
            : new PlantingModel(SourceOf(job), job.Problem, rows, job.Budget.Token);
        CompactSolver.Solve(job, model, job.Board.Best);
    }

    private static CropModel SourceOf(Job job) => job.Source ?? throw new UnfitMethodException(
        "the planting formulation needs a fixed set of plots; use the flow formulation");
}
