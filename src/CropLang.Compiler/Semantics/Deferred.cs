using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// Something that is worked out when first needed, which is why statements may stand in any order. The binder forces
/// every one, so a bound model never changes.
/// </summary>
internal sealed class Deferred<T>(Location location, string what, DiagnosticBag diagnostics, Func<T> compute)
{
    private Stage stage;
    private T? value;

    private enum Stage
    {
        Waiting,
        Running,
        Done,
        Failed,
    }

    public Location Location { get; } = location;

    public bool IsRunning => stage == Stage.Running;

    public T Value => stage == Stage.Done ? value! : Compute();

    private T Compute()
    {
        if (stage == Stage.Running)
            throw new ModelException(NameErrors.Circular(Location, what));
        if (stage == Stage.Waiting)
        {
            using var level = Nesting.Enter(Location);
            stage = Stage.Running;
            stage = diagnostics.Try(() => value = compute()) ? Stage.Done : Stage.Failed;
        }

        return stage == Stage.Done ? value! : throw new AlreadyReportedException();
    }
}
