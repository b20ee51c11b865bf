using CropLang.Solver.Core;

namespace CropLang.Solver.Methods;

/// <summary>One thread works on the bound and then on a proof; the others search for plans, and help with the proof where it can be shared.</summary>
internal static class AutoMethod
{
    public static void Run(Job job)
    {
        var (strategy, shared) = (Strategy.For(job.Problem), new SharedWork());
        AutoWorker For(Job worker) => new(worker, strategy, shared, isAlone: job.Threads == 1);
        job.RunTogether([worker => For(worker).Prove(), .. Enumerable.Range(0, job.Threads - 1).Select(i => (Action<Job>)(worker => For(worker).Search(isFirst: i == 0)))]);
    }
}
