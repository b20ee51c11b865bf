using System.Runtime.InteropServices;
using CropLang.Solver.Compact;
using CropLang.Solver.Core;
using CropLang.Solver.Highs;

namespace CropLang.Solver.Methods;

/// <summary>The compact model on HiGHS.</summary>
internal static class CompactMethod
{
    public static void Run(Job job) => job.RunTogether(worker => Solve(worker, worker.Deadline, job.Options.Formulation, job.Options.AdjacencyRows));

    /// <summary>Starts from the best solution so far, if there is one.</summary>
    public static void Solve(Job job, Deadline deadline, Formulation formulation = Formulation.Flow, AdjacencyRows rows = AdjacencyRows.Cliques)
    {
        if (formulation == Formulation.Flow)
        {
            var flow = new CompactModel(NeighbourRow.Impose(job.Problem, rows), deadline.Token);
            Solve(job, deadline, flow.Program, flow.Decode, flow.Encode);
            return;
        }

        var source = job.Source ?? throw new UnfitMethodException("the planting formulation needs a fixed set of plots; use the flow formulation");
        var planting = new PlantingModel(source, job.Problem, rows, deadline.Token);
        Solve(job, deadline, planting.Program, planting.Decode, planting.Encode);
    }

    private static void Solve(Job job, Deadline deadline, LinearProgram program, Func<double[], IReadOnlyList<Column>> decode, Func<Solution, double[]> encode)
    {
        var board = job.Board;
        var outcome = new IntegerSolver(program, deadline, values => board.Offer(decode(values)), board.Raise)
        {
            Start = board.Best is { } best ? encode(best) : null,
            Seed = job.Seed,
        }.Solve();

        if (outcome is HighsOutcome.Unbounded or HighsOutcome.UnboundedOrInfeasible)
        {
            // With rational data, an unbounded relaxation leaves only the question whether there is any solution.
            CollectionsMarshal.AsSpan(program.Costs).Clear();
            outcome = new IntegerSolver(program, deadline, _ => board.DeclareUnbounded(), _ => { }).Solve();
        }

        if (outcome == HighsOutcome.Infeasible)
            board.Raise(double.PositiveInfinity);
    }
}
