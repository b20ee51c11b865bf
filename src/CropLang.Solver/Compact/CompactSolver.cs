using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Compact;

/// <summary>An integer program whose solutions stand for plans.</summary>
internal interface ICompactModel
{
    LinearProgram Program { get; }

    Proposal Decode(double[] values);

    /// <summary>The variables' values for a solution.</summary>
    double[] Encode(Solution solution);
}

/// <summary>The compact model on HiGHS.</summary>
internal static class CompactSolver
{
    /// <summary>Solves the flow formulation, within the job's budget.</summary>
    public static void Solve(Job job) => Solve(job, new CompactModel(job.Problem, job.Budget.Token), job.Board.Best);

    /// <summary>Posts the plans and bounds of a model of the job's problem, from a start if there is one.</summary>
    public static void Solve(Job job, ICompactModel model, Solution? start)
    {
        var solver = new ProgramSolver(model.Program, job.Budget, values => Offer(job, model, values), job.Raise)
        {
            Start = start is null ? null : model.Encode(start),
            Seed = job.Seed,
        };
        solver.Solve();
    }

    private static void Offer(Job job, ICompactModel model, double[] values)
    {
        var counts = values.Where((_, column) => !model.Program.Continuous.Contains(column));
        if (counts.All(count => count is > -1 and <= Tolerances.MostPlots))
            job.Offer(model.Decode(values));
    }
}
