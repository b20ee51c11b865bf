using CropLang.Cli.Terminal;

namespace CropLang.Cli.Sweeping;

/// <summary>What came of one combination.</summary>
/// <param name="Values">One for each swept param, as the user wrote it.</param>
/// <param name="Result">Null if the combination failed.</param>
/// <param name="Elapsed">For compiling and solving.</param>
/// <param name="ExitCode">What <c>crop solve</c> would have ended with.</param>
/// <param name="Error">Why the combination failed.</param>
internal sealed record SweepRow(
    IReadOnlyList<string> Values, SolveResult? Result, TimeSpan Elapsed, int ExitCode, string? Error = null)
{
    public string Status => Result?.Status.ToString().ToLowerInvariant() ?? "error";

    public double Seconds => Math.Round(Elapsed.TotalSeconds, 3);
}

/// <summary>What came of a sweep.</summary>
/// <param name="Names">The swept params.</param>
/// <param name="Rows">One for each combination that was reached.</param>
/// <param name="IsComplete">Whether every combination was reached.</param>
internal sealed record SweepResult(IReadOnlyList<string> Names, IReadOnlyList<SweepRow> Rows, bool IsComplete)
{
    /// <summary>Whether any combination has a plan, or a proof that there is none.</summary>
    public bool HasAnswer => Has(ExitCode.Success) || Has(ExitCode.Infeasible);

    /// <summary>
    /// Finding where a model turns infeasible is a use of a sweep, so that fails it only if it holds throughout.
    /// </summary>
    public int Code =>
        Has(ExitCode.Fault) ? ExitCode.Fault
        : Has(ExitCode.BadInput) ? ExitCode.BadInput
        : Has(ExitCode.NoPlan) || !IsComplete ? ExitCode.NoPlan
        : Has(ExitCode.Success) ? ExitCode.Success
        : ExitCode.Infeasible;

    private bool Has(int code) => Rows.Any(row => row.ExitCode == code);
}
