using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Branching;

/// <summary>One thread's part in a branch and bound for neighbours. The volume algorithm bounds each node, so there is no LP however many conflicts there are.</summary>
internal sealed class LagrangianBranching(Job job, SharedTree tree)
{
    private static readonly int StepsInRound = (int)Tuning.Get("CHUNK", 100);

    // A node is split once a round closes less than this share of its gap.
    private static readonly double LeastGain = Tuning.Get("GAIN", 0.05);

    // The share of a node's time for mending its relaxed solution into a plan.
    private const double MendingShare = 0.1;

    private readonly VolumeAlgorithm volume = new(job);
    private readonly WeightedSearch mending = new(job, new Random(job.Seed));

    public int Steps { get; set; }

    /// <summary>Takes no new node after <paramref name="pause"/>, and returns as soon as none waits.</summary>
    public void Run(Deadline pause)
    {
        while (!pause.HasPassed && tree.Take() is (var node, var start))
        {
            var began = Deadline.Now;
            var rise = job.Board.CutsOff(node.Bound) ? null : Relax(node, start) - node.Parent?.Cost;
            if (!job.Board.CutsOff(node.Bound))
            {
                mending.Restart(volume.Latest);
                mending.Run(job.Deadline.Within(MendingShare * (Deadline.Now - began)));
            }

            job.Board.Raise(tree.Finish(node, rise, job.Board.CutsOff(node.Bound) ? null : volume));
        }
    }

    private double Relax(Node node, VolumeStart start)
    {
        volume.Restart(start, node.ToRestrictions(job.Problem));
        double before;
        do
        {
            before = volume.Bound;
            volume.Run(job.Deadline, StepsInRound);
            Steps += StepsInRound;
        }
        while (!job.Board.CutsOff(volume.Bound) && volume.Bound - before > LeastGain * Math.Min(job.Board.BestCost - volume.Bound, job.Problem.Stakes.Sum()));

        node.Bound = Math.Max(node.Bound, job.Problem.Costs.RoundUp(volume.Bound));
        return node.Cost = Math.Min(volume.Bound, job.Board.BestCost);
    }
}
