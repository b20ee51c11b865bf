using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Portfolio;

/// <summary>
/// Solves <c>count any</c> where rules hold plot by plot outside the graph, so that the lowered form is a relaxation.
/// Plans come from the model with so many spare plots. Any plan that it misses has more plots than that, and the
/// relaxation bounds those. The number doubles until the two sides meet.
/// </summary>
/// <param name="job">On the relaxation.</param>
/// <param name="solve">The method for each of the models.</param>
/// <param name="problemOf">Makes the problem of a model whose solutions are plans.</param>
internal sealed class SparePlots(Job job, Action<Job> solve, Func<LoweredModel, Problem> problemOf)
{
    public const string Name = "spare-plots";
    public const string Purpose = "solves the model with more and more plots, and bounds the plans that have yet more";

    private const int FewestSpares = 2;
    private const int MostSpares = 4096;

    // What a bound may take in the first round. The plans may take some times as much, and each round doubles both.
    private const double FirstWork = 0.5;
    private const double ForPlans = 4;

    private readonly Job job = job with { Name = Name };
    private double work = FirstWork;

    /// <summary>The model with as many plots as a plan has, in which that plan can be read.</summary>
    public static LoweredModel RoomFor(CropModel model, Plan plan) =>
        model.Relower(Math.Clamp(plan.Plots.Count, 1, MostSpares), 0, CancellationToken.None);

    public void Run()
    {
        var relaxed = Solve(new Problem(job.Problem.Model), work);
        job.Raise(BoundOf(relaxed));
        var wanted = relaxed.IsUnbounded ? 0 : relaxed.Best?.Columns.Count ?? 0;
        var spares = Math.Clamp(wanted, FewestSpares, MostSpares);
        while (!job.Budget.IsSpent)
        {
            var more = Solve(new Problem(job.Source!.Relower(null, spares + 1, job.Budget.Token)), work);
            var few = problemOf(job.Source.Relower(spares, 0, job.Budget.Token));
            var ofMore = BoundOf(more);

            // Once more plots cannot help, all the work goes to these.
            var isLast = job.Board.CutsOff(ofMore) || spares == MostSpares;
            Solve(few, isLast ? double.PositiveInfinity : ForPlans * work, board => Hear(board, ofMore));
            var mayHaveRay = ofMore == Bound.None && job.Board.Best is not null;
            var forRay = job.Budget.Within(work);
            if (mayHaveRay && RaySearch.HasRay(WithKernelsOf(few), few.Model, spares, forRay, Workers.Run))
                job.Board.DeclareUnbounded();
            if (isLast)
                return;
            spares = job.Board.CutsOff(ofMore) ? spares : Math.Min(MostSpares, 2 * spares);
            work *= 2;
        }
    }

    private static Bound BoundOf(Scoreboard board) => board.IsUnbounded ? Bound.None : board.Bound;

    private void Hear(Scoreboard few, Bound ofMore)
    {
        if (few.Best is { } best)
            job.Board.Adopt(best, few.Finder);
        job.Board.Raise(Bound.Min(few.Bound, ofMore), few.Finder);
    }

    private Scoreboard Solve(Problem problem, double most, Action<Scoreboard>? onChange = null) =>
        WithKernelsOf(problem).Solve(problem, job.Budget.Within(most), solve, onChange);

    private Job WithKernelsOf(Problem problem) => job with { Kernels = job.Kernels.For(problem.Model.Graphs) };
}
