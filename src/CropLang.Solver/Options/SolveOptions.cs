namespace CropLang;

/// <summary>Which code finds the cheapest rotations.</summary>
public enum PricingMode
{
    /// <summary>
    /// Starts on the table-driven kernel, and moves to the generated one as soon as that is compiled or found in the
    /// cache.
    /// </summary>
    Auto,

    /// <summary>Waits for the generated kernel, and uses no other.</summary>
    Generated,

    /// <summary>Uses the table-driven kernel only.</summary>
    Interpreted,
}

/// <summary>The variables of the compact model.</summary>
public enum Formulation
{
    /// <summary>A flow on each plot's graph (Alfandari et al., (1)-(4)).</summary>
    Flow,

    /// <summary>
    /// A variable for each crop, start and plot (Mauri, (1)-(7)). Only for models that need no states.
    /// </summary>
    Planting,
}

/// <summary>
/// The rows that keep neighbours apart. All allow the same plans; they differ in their linear relaxations.
/// </summary>
public enum AdjacencyRows
{
    /// <summary>At most one plot of each maximal clique of neighbours. These are the strongest.</summary>
    Cliques,

    /// <summary>
    /// Mauri's (6): a plot against its later neighbours, weighted by the most of them that are not neighbours
    /// themselves.
    /// </summary>
    IndependentSet,

    /// <summary>As <see cref="IndependentSet"/>, against all its neighbours: without the condition u &gt; k.</summary>
    IndependentSetBoth,

    /// <summary>
    /// Mauri's (8) with the condition u &gt; k: a plot against its later neighbours, weighted by the number of plots.
    /// </summary>
    BigM,

    /// <summary>As <see cref="BigM"/>, against all its neighbours.</summary>
    BigMBoth,
}

/// <summary>How to solve a model.</summary>
public sealed record SolveOptions
{
    /// <summary>The wall-clock time after which the best plan so far is returned.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>
    /// The work after which the best plan so far is returned, over all threads, in units of about a second of one core.
    /// Null for no limit. With one thread, it ends every run at the same point.
    /// </summary>
    public double? WorkLimit { get; init; }

    /// <summary>Stops once the gap, as a fraction of the objective, is at most this.</summary>
    public double Gap { get; init; }

    /// <summary>One of <see cref="CropSolver.Methods"/>.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>The variables of the method <c>compact</c>.</summary>
    public Formulation Formulation { get; init; }

    /// <summary>The rows that <c>compact</c> keeps, and that Mauri's six methods relax.</summary>
    public AdjacencyRows AdjacencyRows { get; init; }

    /// <summary>The most plots in a cluster of <c>lc</c>, <c>ld</c>, <c>cglc</c> and <c>cgld</c>.</summary>
    public int ClusterSize { get; init; } = 3;

    /// <summary>Which pricing kernel to use.</summary>
    public PricingMode Pricing { get; init; }

    /// <summary>How many threads search. By default one for each processor, and at most 8.</summary>
    public int Threads { get; init; } = Math.Min(8, Environment.ProcessorCount);

    /// <summary>A plan to begin from. One that is not valid is mended as far as the search can.</summary>
    public Plan? Start { get; init; }

    /// <summary>
    /// Seeds the random choices. With one thread, runs differ only in where the time limit cuts them off.
    /// </summary>
    public int Seed { get; init; }

    /// <summary>
    /// Takes every part of a problem for a large one, so that tests reach that code with small models.
    /// </summary>
    internal bool TakesAllForLarge { get; init; }

    /// <summary>The time limit before the time of compiling was taken off, which is the same in every run.</summary>
    internal TimeSpan? StatedTimeLimit { get; init; }

    /// <summary>
    /// The work that a method counts on when it divides up its run. It is less than the time limit allows, so that a
    /// slow machine still sees the last part.
    /// </summary>
    internal double ExpectedWork => WorkLimit ?? (0.8 * (StatedTimeLimit ?? TimeLimit).TotalSeconds);
}

/// <summary>The state of a solve, reported whenever the plan or the bound has improved.</summary>
/// <param name="Objective">That of the best plan so far, or null.</param>
/// <param name="Bound">The best bound so far, or null.</param>
/// <param name="Elapsed">The time since the solve began.</param>
public sealed record SolveProgress(double? Objective, double? Bound, TimeSpan Elapsed)
{
    /// <summary>As <see cref="SolveResult.Gap"/>.</summary>
    public double? Gap => SolveResult.GapOf(Objective, Bound);

    /// <summary>The name of the worker or method that made this improvement, or null if it is unknown.</summary>
    public string? FoundBy { get; init; }
}
