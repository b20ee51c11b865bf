using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>Writes the price of each move of a class, and last of its use. An infinite price bars the move.</summary>
internal delegate void MovePrices(int plotClass, Span<double> prices);

/// <summary>The cheapest rotation of a class. Without one, the value is infinite.</summary>
internal readonly record struct Priced(double Value, Rotation? Rotation);

/// <summary>Finds the cheapest rotations at given prices. One for each thread.</summary>
internal sealed class Pricer
{
    private readonly Problem problem;
    private readonly PathFinder[] finderOf;
    private readonly int[][] batches;
    private readonly double[][] prices;
    private readonly Entry[][] entries;
    private readonly int[]?[] paths;

    // By class, for those with so many entries that it pays to try a few.
    private readonly RecentEntries?[] recent;

    public Pricer(Problem problem, KernelSet kernels)
    {
        this.problem = problem;
        var finders = problem.Model.Graphs.ToDictionary(
            graph => graph, graph => new PathFinder(kernels[graph], kernels.Lanes));
        finderOf = [.. problem.Classes.Select(plots => finders[plots.Graph])];
        batches = BatchesOf(Enumerable.Range(0, finderOf.Length));
        var mostMoves = problem.Classes.Max(plots => plots.Costs.Length);
        prices = [.. Enumerable.Range(0, kernels.Lanes).Select(_ => new double[mostMoves])];
        WorkClock.Spend(Effort.Item * problem.Model.Graphs.Sum(graph => graph.NodeCount + 50.0));
        entries = new Entry[kernels.Lanes][];
        paths = new int[kernels.Lanes][];
        recent = [.. problem.Classes.Select(plots => HasManyEntries(plots) ? new RecentEntries(plots.Graph) : null)];
    }

    /// <summary>By class: whether its idle rotations are barred.</summary>
    public bool[]? MustUse { get; set; }

    /// <summary>Keeps the waits outside the graph too, where it can.</summary>
    public WaitSearch? Waits { get; init; }

    /// <summary>Whether <see cref="GuessAll"/> is any quicker than <see cref="PriceAll"/>.</summary>
    public bool CanGuess => Waits is { IsResting: false } || Array.Exists(recent, own => own is not null);

    public Priced Price(int plotClass, MovePrices fill)
    {
        Solve([plotClass], fill, isGuess: false);
        return Result(plotClass, 0, isGuess: false);
    }

    /// <summary>By class.</summary>
    public Priced[] PriceAll(MovePrices fill) => SolveAll(batches, fill, isGuess: false);

    /// <summary>By class, a rotation that is cheap but may not be the cheapest, and so bounds nothing.</summary>
    public Rotation?[] GuessAll(MovePrices fill) => Guess(batches, fill);

    /// <summary>The same, but only the given classes have one.</summary>
    public Rotation?[] GuessSome(int[] classes, MovePrices fill) => Guess(BatchesOf(classes), fill);

    private static bool HasManyEntries(PlotClass plots) => plots.Start.Entries.Length > 2 * RecentEntries.Most;

    private Rotation?[] Guess(int[][] wanted, MovePrices fill) =>
        [.. SolveAll(wanted, fill, isGuess: true).Select(found => found.Rotation)];

    private int[][] BatchesOf(IEnumerable<int> classes) =>
        [.. classes.GroupBy(c => finderOf[c]).SelectMany(alike => alike.Chunk(alike.Key.Capacity))];

    private Priced[] SolveAll(int[][] wanted, MovePrices fill, bool isGuess)
    {
        var results = new Priced[finderOf.Length];
        foreach (var batch in wanted)
        {
            Solve(batch, fill, isGuess);
            for (var lane = 0; lane < batch.Length; lane++)
                results[batch[lane]] = Result(batch[lane], lane, isGuess);
        }

        return results;
    }

    private void Solve(ReadOnlySpan<int> classes, MovePrices fill, bool isGuess)
    {
        var finder = finderOf[classes[0]];
        for (var lane = 0; lane < classes.Length; lane++)
        {
            var plots = problem.Classes[classes[lane]];
            fill(classes[lane], prices[lane].AsSpan(0, plots.Costs.Length));
            entries[lane] =
                isGuess && recent[classes[lane]] is { Entries.Length: > 0 } own ? own.Entries : plots.Start.Entries;
            var occupied = problem.Conflicts.Memberships[classes[lane]].Length * problem.Model.Periods;
            var numbers = (3 * plots.Costs.Length) + plots.Terms.Rows.Length + occupied;
            WorkClock.Spend((Effort.Number * numbers) + (Effort.Step * problem.Model.Periods) + (2 * Effort.Item));
        }

        finder.SetCosts(prices.AsSpan(0, classes.Length));
        finder.Solve(entries.AsSpan(0, classes.Length), paths);
        if (paths[0] is not null && finder.Winner is { } winner)
            recent[classes[0]]?.Add(winner);
    }

    // The graph has the rotations with a planting; those without are few, and listed.
    private Priced Result(int plotClass, int lane, bool isGuess)
    {
        var best = new Priced(double.PositiveInfinity, null);
        foreach (var idle in MustUse?[plotClass] == true ? [] : problem.IdleRotations[plotClass])
            best = Cheaper(best, idle, prices[lane]);
        var found = paths[lane];
        if (found is not null && Waits is not null)
            found = Waits.Improve(plotClass, prices[lane], found, isGuess);
        return found is { } path ? Cheaper(best, new Rotation(path), prices[lane]) : best;
    }

    private static Priced Cheaper(Priced best, Rotation rotation, double[] prices)
    {
        var value = rotation.Sum(prices);
        return value < best.Value ? new Priced(value, rotation) : best;
    }
}
