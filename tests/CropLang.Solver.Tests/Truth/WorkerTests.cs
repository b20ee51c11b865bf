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
}
