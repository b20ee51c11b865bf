using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

public class WorkerTests
{
    private const Extras Wild = Extras.Extremes | Extras.NearSides | Extras.Preferences;

    [Fact]
    public void EveryWorkerIsHonestAndEveryTreeProvesTheTruth()
    {
        var ran = new HashSet<string>();
        void Check(string text)
        {
            var model = Compile(text);
            var truth = BruteForce.Best(model);
            foreach (var worker in Workers.All.Where(worker => worker.AppliesTo(new Problem(model.Lowered))))
            {
                var run = Trials.OfWorker(model, truth, worker, isLarge: text.Length % 3 > 0);
                Assert.False(run == WorkerRun.Unproven, $"{worker.Name} ends without a proof.");
                if (run == WorkerRun.Done)
                    ran.Add(worker.Name);
            }
        }

        ForModels(Extras.Neighbours, 10, Check);
        ForModels(Extras.Neighbours | Wild, 10, Check);
        ForModels(Extras.CountAny | Wild, 5, Check);
        ForModels(Extras.LeastLand | Extras.Extremes | Extras.NearSides, 5, Check);
        ForModels(Extras.Trees | Wild, 5, Check);
        Assert.Equal(Workers.All.Select(worker => worker.Name).Order(), ran.Order());
    }

    // The master's tree is weak here, and HiGHS gains little until its proof.
    [Fact]
    public void WhatHighsProvesAloneThePortfolioProvesWithTwiceTheWork()
    {
        var model = Models.Compile("""
            calendar { periods 6; step 1 year; cyclic }
            crop wheat { margin 1200 }
            crop maize { margin 500 }
            crop barley { margin 950 }
            plots field { count 6; area [9, 13, 9, 11, 7, 10] }
            state run in 1..2 {
              when crop is previous and crop is not fallow -> run + 1
              otherwise -> 1
            }
            require each year in 2..6: total(if crop is previous then 0 else area) >= 33% * farm_area
            require each year: standing(area of fallow) >= 4% * farm_area
            require each year, crop: total(area) <= 40% * farm_area
            maximize total(area * margin)
            """);
        var alone = new SolveRun(model, Steady, null);
        var truth = alone.Solve(job => CompactSolver.Solve(job), CancellationToken.None);

        Assert.Equal(SolveStatus.Optimal, truth.Status);
        AssertProves(truth.Objective, model, Steady with { WorkLimit = (2 * alone.Work) + 1 });
    }
}
