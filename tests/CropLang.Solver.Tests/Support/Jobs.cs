using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Tests.Support;

/// <summary>For running one part of the solver on its own.</summary>
internal static class Jobs
{
    /// <summary>One thread, and more work than any test should need.</summary>
    public static Job For(CropModel model)
    {
        var (problem, stop) = (new Problem(model.Lowered), new CancellationTokenSource());
        return new Job(problem, new Scoreboard(problem, 0, stop), new KernelSet(model.Lowered.Graphs), Budget.Of(60, stop.Token), Threads: 1, Seed: 0) { Source = model };
    }

    /// <summary>An infinite cost stands for no plan.</summary>
    public static void AssertProves(double cost, Scoreboard board)
    {
        Assert.Equal(cost, board.BestCost, 1e-6);
        Assert.True(board.IsOptimal || board.IsInfeasible, $"The bound is {board.Bound.Safe}, and the optimum {cost}.");
    }
}
