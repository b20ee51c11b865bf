using System.Runtime.InteropServices;
using CropLang.Solver.Compact;
using CropLang.Solver.Core;
using CropLang.Solver.Highs;

namespace CropLang.Solver.Methods;

/// <summary>The compact model on HiGHS.</summary>
internal static class CompactMethod
{
    public static void Run(Job job) => job.RunTogether(worker => Solve(worker, worker.Deadline));

    /// <summary>Starts from the best solution so far, if there is one.</summary>
    public static void Solve(Job job, Deadline deadline)
    {
        var board = job.Board;
        var model = new CompactModel(job.Problem, deadline.Token);
        var outcome = new IntegerSolver(model.Program, deadline, values => board.Offer(model.Decode(values)), board.Raise)
        {
            Start = board.Best is { } best ? model.Encode(best) : null,
            Seed = job.Seed,
        }.Solve();

        if (outcome is HighsOutcome.Unbounded or HighsOutcome.UnboundedOrInfeasible)
        {
            // With rational data, an unbounded relaxation leaves only the question whether there is any solution.
            CollectionsMarshal.AsSpan(model.Program.Costs).Clear();
            outcome = new IntegerSolver(model.Program, deadline, _ => board.DeclareUnbounded(), _ => { }).Solve();
        }

        if (outcome == HighsOutcome.Infeasible)
            board.Raise(double.PositiveInfinity);
    }
}
