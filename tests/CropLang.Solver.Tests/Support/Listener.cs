namespace CropLang.Solver.Tests.Support;

/// <summary>Hears of progress at once, on the solver's own thread.</summary>
internal sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => hear(value);
}
