using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Clusters;

/// <summary>
/// What each plot's rotation costs once the rows and waits are priced. Its excess is how much dearer it is than the
/// cheapest, in units of the plot's scale. Plots of one kind have the same rotations with the same excesses.
/// </summary>
internal sealed class PlotValues
{
    public PlotValues(Job job, NeighbourGraph adjacency, Multipliers multipliers)
    {
        var (problem, kept) = (job.Problem, job.Problem.Admissible(multipliers, 1).Copy());
        foreach (var (k, _) in problem.Model.Conflicts.Index().Where(pair => pair.Item.IsBetweenPlots()))
            Array.Clear(kept.Conflicts, k * problem.Model.Periods, problem.Model.Periods);
        var lagrangian = new Lagrangian(problem, job.NewPricer());
        var (_, cheapest, floor) = lagrangian.Evaluate(kept);
        var count = problem.Classes.Length;
        (Costs, Scales, Least, Kinds) = (new double[count][], new double[count], new double[count], new int[count]);
        var firstOfKind = new List<int>();
        foreach (var c in adjacency.Plots)
        {
            var (plots, prices) = (problem.Classes[c], new double[problem.Classes[c].Costs.Length]);
            lagrangian.ReducedCosts(c, kept, 1, prices);
            Scales[c] = prices.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and var most ? most : 1;
            (Costs[c], Least[c]) = ([.. prices.Select(price => price / Scales[c])], cheapest[c].Value / Scales[c]);
            Kinds[c] = firstOfKind.FindIndex(other => problem.Classes[other].Graph == plots.Graph && problem.Classes[other].Start.Entries.SequenceEqual(plots.Start.Entries)
                && problem.IdleRotations[other].SequenceEqual(problem.IdleRotations[c])
                && Costs[other].Zip(Costs[c]).All(pair => pair.First == pair.Second || Math.Abs(pair.First - pair.Second) < Tolerances.OfSum(0)));
            if (Kinds[c] >= 0)
                continue;
            Kinds[c] = firstOfKind.Count;
            firstOfKind.Add(c);
        }

        // Each move of a rotation may be rounded as it is scaled, and differ as much from that of its kind.
        Floor = floor.Blurred(4 * Tolerances.OfSum(0) * (problem.Model.Periods + 1) * Scales.Sum());
    }

    /// <summary>No plan costs less than this, plus each plot's excess times its scale.</summary>
    public Bound Floor { get; }

    /// <summary>By class and move, in units of the scale. Like the rest, only for the classes that have neighbours.</summary>
    public double[][] Costs { get; }

    /// <summary>By class.</summary>
    public double[] Scales { get; }

    /// <summary>By class: the cost of its cheapest rotation.</summary>
    public double[] Least { get; }

    /// <summary>By class.</summary>
    public int[] Kinds { get; }

    public JointPoint PointOf(int[] plots, Rotation[] rotations) => new([.. plots.Select((c, i) => rotations[i].Sum(Costs[c]) - Least[c])], rotations);
}
