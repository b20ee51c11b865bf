using CropLang.Solver.Model;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>Mends the rounded plans of a relaxation into valid ones.</summary>
internal sealed class Mending(Job job)
{
    // The share of a node's work that goes to its plan.
    private const double NodeShare = 0.1;

    private readonly WeightedSearch search = new(job, job.NewRandom());

    /// <summary>Takes a small share of the work that a node of a tree has taken.</summary>
    public void AtNode(FractionalPlan plan, double workOfNode) => Mend(plan, NodeShare * workOfNode);

    public void Mend(FractionalPlan plan, double work)
    {
        search.Restart(plan.Rounded(job.Problem));
        search.Run(job.Budget.Within(work));
    }
}
