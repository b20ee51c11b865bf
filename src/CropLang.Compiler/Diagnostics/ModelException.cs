namespace CropLang;

/// <summary>
/// An error in a model or a plan that came to light after compiling: while solving, verifying or reading a plan.
/// </summary>
public sealed class ModelException : Exception
{
    internal ModelException(Diagnostic diagnostic)
        : base(diagnostic.Message) => Diagnostic = diagnostic;

    /// <summary>What is wrong, and where.</summary>
    public Diagnostic Diagnostic { get; }
}
