namespace CropLang;

/// <summary>Which code finds the cheapest rotations.</summary>
public enum PricingMode
{
    /// <summary>Starts on the table-driven kernel, and moves to the generated one as soon as that is compiled or found in the cache.</summary>
    Auto,

    /// <summary>Waits for the generated kernel, and uses no other.</summary>
    Generated,

    /// <summary>Uses the table-driven kernel only.</summary>
    Interpreted,
}

/// <summary>How to solve a model.</summary>
public sealed record SolveOptions
{
    /// <summary>The wall-clock time after which the best plan so far is returned.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Stops once the gap, as a fraction of the objective, is at most this.</summary>
    public double Gap { get; init; }

    /// <summary>One of <see cref="CropSolver.Methods"/>.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>Which pricing kernel to use.</summary>
    public PricingMode Pricing { get; init; }

    /// <summary>How many threads search. By default one for each processor, and at most 8.</summary>
    public int Threads { get; init; } = Math.Min(8, Environment.ProcessorCount);

    /// <summary>Seeds the random choices. Runs still differ in how far they get in their time.</summary>
    public int Seed { get; init; }
}

/// <summary>The state of a solve, reported whenever the plan or the bound has improved.</summary>
/// <param name="Objective">That of the best plan so far, or null.</param>
/// <param name="Bound">The best bound so far, or null.</param>
/// <param name="Elapsed">The time since the solve began.</param>
public sealed record SolveProgress(double? Objective, double? Bound, TimeSpan Elapsed)
{
    /// <summary>As <see cref="SolveResult.Gap"/>.</summary>
    public double? Gap => SolveResult.GapOf(Objective, Bound);
}
