using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Turns a solution of the master into whole rotations. It fixes the plots with most at stake to a rotation of their
/// mixtures, lets the others make up for that by column generation, and so on down to the smallest, which fill the
/// rows most finely. The master is an augmented Lagrangian, which goes on from where it was at no cost.
/// </summary>
internal sealed class Dive
{
    // Each round fixes this share of the plots that are left. Smaller shares leave less to be made up for at once.
    private const double FixedShare = 0.1;

    // Chance changes a plot's stake by up to this factor, and the weights of its rotations, so that dives differ.
    private const double Disorder = 0.3;

    // The prices must answer within a round, and the last plots are far smaller than those that set the stiffness.
    private const double Stiffening = 6;

    private readonly Problem problem;
    private readonly FractionalPlan start;
    private readonly Random random;
    private readonly Lagrangian lagrangian;
    private readonly Mixtures mixtures;
    private readonly Pattern[] patterns;

    public Dive(Job job, RootPlan root, Random random)
    {
        (problem, start) = root;
        this.random = random;
        lagrangian = new Lagrangian(problem, (job with { Problem = problem }).NewStrictPricer());
        mixtures = new Mixtures(problem, problem.Classes.Length, _ => Stiffening);
        patterns = [.. start.Support.Select(share => mixtures.PatternOf(share.Column))];
    }

    /// <summary>The rotations that the last dive has mixed on its way.</summary>
    public HashSet<Column> Met { get; } = [];

    /// <summary>
    /// A column for each plot, unless the budget ends first. They may break rows, and a few may clash.
    /// </summary>
    /// <param name="kept">Some that are fixed from the start.</param>
    /// <param name="steps">Of column generation, after each round of fixing.</param>
    /// <param name="budget">When to stop.</param>
    public List<Column> Run(IReadOnlyList<Column> kept, int steps, Budget budget)
    {
        Restart();
        var columns = new List<Column>();
        var loads = new double[problem.Conflicts.RowCount];
        void Fix(Pattern pattern)
        {
            mixtures.Fix(pattern.Column.Class, pattern);
            columns.Add(pattern.Column);
            problem.Conflicts.RowsOf(pattern.Column).ForEach(row => loads[row]++);
        }

        foreach (var column in kept)
            Fix(mixtures.PatternOf(column));
        var left = PlotsInOrder(kept);
        for (var isBalanced = kept.Count == 0; left.Count > 0 && !budget.IsSpent; isBalanced = false)
        {
            if (!isBalanced)
                Balance([.. left.Distinct().Order()], steps, budget);
            for (var count = Math.Ceiling(FixedShare * left.Count); count > 0; count--)
            {
                if (Choose(left.Dequeue(), loads) is { } pattern)
                    Fix(pattern);
            }
        }

        return columns;
    }

    private void Restart()
    {
        Met.Clear();
        mixtures.Reset(start.Prices);
        foreach (var (pattern, share) in patterns.Zip(start.Support))
            mixtures.Add(share.Column.Class, pattern, share.Value);
    }

    // A class comes once for each of its plots that is not kept.
    private Queue<int> PlotsInOrder(IReadOnlyList<Column> kept)
    {
        var keptOf = kept.CountBy(column => column.Class).ToDictionary();
        var plots = problem.Classes
            .SelectMany((alike, c) => Enumerable.Repeat(c, alike.Count!.Value - keptOf.GetValueOrDefault(c)));
        return new(plots.OrderByDescending(c => problem.Stakes[c] * Chance()));
    }

    private double Chance() => 1 + (Disorder * random.NextDouble());

    private void Balance(int[] classes, int steps, Budget budget)
    {
        var prices = Multipliers.Zero(problem);
        for (var step = 0; step < steps && !budget.IsSpent; step++)
        {
            mixtures.Recentre();
            mixtures.Step(prices);
            foreach (var (c, rotation) in classes.Zip(lagrangian.GuessSome(classes, prices)))
                mixtures.Admit(block: c, c, rotation);
        }
    }

    private Pattern? Choose(int plotClass, double[] loads)
    {
        bool Fits(Column column) =>
            !column.Rotation.Moves.Any(move => Subproblem.Clashes(problem, plotClass, move, loads));
        var mixture = mixtures[plotClass];
        Met.UnionWith(mixture.Select(share => share.Pattern.Column));
        return mixture.Count == 0
            ? null
            : mixture.MaxBy(share => (Fits(share.Pattern.Column), share.Weight * Chance())).Pattern;
    }
}
