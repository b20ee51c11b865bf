using CropLang.Solver.Model;

namespace CropLang.Solver.Sharing;

/// <summary>
/// One way to find plans, bounds or both. It is written as a plain loop that asks its job's budget
/// whether to go on. The scheduler pauses it there, so each turn is one bounded step, even inside HiGHS.
/// </summary>
/// <param name="Name">As <c>crop explain</c> and the progress reports call it.</param>
/// <param name="Purpose">What it does, in a line.</param>
/// <param name="AppliesTo">Whether it can take a problem.</param>
/// <param name="Run">Returns when it has nothing left to do, or the budget is spent.</param>
internal sealed record Worker(string Name, string Purpose, Func<Problem, bool> AppliesTo, Action<Job> Run)
{
    /// <summary>Whether it is worth its time on a problem that it can take.</summary>
    public Func<Problem, bool> PaysOn { get; init; } = _ => true;

    /// <summary>Its weight among the workers while it gains nothing.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Whether it gives no bounds. Such workers vie with each other for their turns.</summary>
    public bool OnlyFindsPlans { get; init; }

    /// <summary>It has its first turn once this holds.</summary>
    public Func<Scoreboard, bool> StartsWhen { get; init; } = _ => true;

    /// <summary>Whether several copies, each with a seed of its own, may run at once.</summary>
    public bool HasCopies { get; init; }

    /// <summary>
    /// How much work it is owed early on, whatever it gains: for one whose gain comes all at its end.
    /// </summary>
    public Func<Problem, double> Reserve { get; init; } = _ => 0;
}
