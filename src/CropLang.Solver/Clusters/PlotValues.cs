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
        var problem = job.Problem;
        var kept = problem.Admissible(multipliers, costWeight: 1).Copy();
        foreach (var (k, _) in problem.Model.Conflicts.Index().Where(pair => pair.Item.IsBetweenPlots()))
            Array.Clear(kept.Conflicts, k * problem.Model.Periods, problem.Model.Periods);
        var lagrangian = new Lagrangian(problem, job.NewPricer());
        var (_, cheapest, floor) = lagrangian.Evaluate(kept);
        Costs = new double[problem.Classes.Length][];
        Scales = new double[problem.Classes.Length];
        Least = new double[problem.Classes.Length];
        Kinds = new int[problem.Classes.Length];
        var firstOfKind = new List<int>();
        foreach (var c in adjacency.Plots)
        {
            var prices = new double[problem.Classes[c].Costs.Length];
            lagrangian.ReducedCosts(c, kept, costWeight: 1, prices);
            var sizes = Magnitudes.Of(prices);
            Scales[c] = sizes.IsEmpty ? 1 : sizes.Largest;
            Costs[c] = [.. prices.Select(price => price / Scales[c])];
            Least[c] = cheapest[c].Value / Scales[c];
            Kinds[c] = firstOfKind.FindIndex(other => AreOfOneKind(problem, other, c));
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

    /// <summary>By class and move, in units of the scale. Like the rest, only for classes with neighbours.</summary>
    public double[][] Costs { get; }

    /// <summary>By class.</summary>
    public double[] Scales { get; }

    /// <summary>By class: the cost of its cheapest rotation.</summary>
    public double[] Least { get; }

    /// <summary>By class.</summary>
    public int[] Kinds { get; }

    public JointPoint PointOf(int[] plots, Rotation[] rotations) =>
        new([.. plots.Select((c, i) => rotations[i].Sum(Costs[c]) - Least[c])], rotations);

    // Infinite costs have no difference to take.
    private static bool Agree(double one, double other) => one == other || Math.Abs(one - other) < Tolerances.OfSum(0);

    private bool AreOfOneKind(Problem problem, int one, int other) =>
        problem.Classes[one].Graph == problem.Classes[other].Graph
        && problem.Classes[one].Start.Entries.SequenceEqual(problem.Classes[other].Start.Entries)
        && problem.IdleRotations[one].SequenceEqual(problem.IdleRotations[other])
        && Costs[one].Zip(Costs[other]).All(pair => Agree(pair.First, pair.Second));
}
