using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Each worker with as little help as it needs, whatever size of problem it pays on.</summary>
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
                var mustProve = worker.Name is "master" or "diagram" || (worker.Name == "multipliers" && model.Lowered.Rows.Count == 0);
                var noted = worker with { Run = job => { ran.Add(worker.Name); worker.Run(job); } };
                var result = Solve(model, noted, work: mustProve ? 20 : 0.02, isLarge: text.Length % 3 > 0);
                AssertHonest(truth, model, result);
                Assert.True(!mustProve || result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"{worker.Name} ends {result.Status}.");
            }
        }

        ForModels(Extras.Neighbours, 10, Check);
        ForModels(Extras.Neighbours | Wild, 10, Check);
        ForModels(Extras.CountAny | Wild, 5, Check);
        ForModels(Extras.Trees | Wild, 5, Check);
        Assert.Equal(Workers.All.Select(worker => worker.Name).Order(), ran.Order());
    }

    private static SolveResult Solve(CropModel model, Worker worker, double work, bool isLarge)
    {
        // An improver needs a plan to start from, and the clusters need multipliers.
        void Begin(Job job)
        {
            if (worker.StartsWhen(job.Board))
                return;
            new FirstPlanSearch(job).Run(job.Budget.Share(0.3));
            if (!job.Problem.HasUnlimitedClass)
                new VolumeAlgorithm(job).Run(job.Budget, steps: 3);
            job.Board.HasRoot = true;
        }

        var options = Patient with { Threads = 1, WorkLimit = work, TakesAllForLarge = isLarge };
        return new SolveRun(model, options, null).Solve(
            job =>
            {
                Begin(job);
                Scheduler.Run(job, worker.AppliesTo(job.Problem) ? [worker] : []);
            },
            CancellationToken.None);
    }
}
