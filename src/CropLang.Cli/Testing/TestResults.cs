namespace CropLang.Cli.Testing;

/// <summary>One expectation, or the error that kept a model's from being judged.</summary>
/// <param name="Name">As it is written.</param>
/// <param name="Line">Where.</param>
/// <param name="Faults">Empty if it passes.</param>
/// <param name="IsError">Whether the model is at fault, and not what is expected of it.</param>
internal sealed record TestCase(string Name, int Line, IReadOnlyList<Diagnostic> Faults, bool IsError = false)
{
    public bool Passes => Faults.Count == 0;
}

/// <summary>One model's solve, which <paramref name="Outcome"/> puts in a few words.</summary>
internal sealed record TestedModel(string Path, string Outcome, TimeSpan Elapsed, IReadOnlyList<TestCase> Cases)
{
    public bool Passes => Cases.All(test => test.Passes);
}
