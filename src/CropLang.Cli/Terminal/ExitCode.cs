namespace CropLang.Cli.Terminal;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>An error in the model, its data or the plan under <c>verify</c>.</summary>
    public const int BadInput = 1;

    public const int WrongUsage = 2;

    public const int Infeasible = 3;

    /// <summary>No plan was found in time.</summary>
    public const int NoPlan = 4;

    /// <summary>A fault of our own.</summary>
    public const int Fault = 70;

    public static int Of(SolveStatus status) => status switch
    {
        SolveStatus.Infeasible => Infeasible,
        SolveStatus.Unknown => NoPlan,
        _ => Success,
    };
}

/// <summary>Ends a command with an exit code. An empty message means that all has been said.</summary>
internal sealed class ExitException(int code, string message = "") : Exception(message)
{
    public int Code { get; } = code;
}
