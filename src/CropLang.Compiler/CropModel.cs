using CropLang.Compiler.Binding;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Warnings;

namespace CropLang;

/// <summary>How to compile a model.</summary>
public sealed record CompileOptions
{
    /// <summary>
    /// Values for the model's <c>param</c> statements, as <c>--set</c> gives them: one that is no number is text.
    /// </summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>Reads the model, its imports and its tables. Replace it to compile text that is not on disk.</summary>
    public Func<string, byte[]> ReadFile { get; init; } = TextFiles.FromDisk;

    internal PlacementPolicy Placement { get; init; }
}

/// <summary>The outcome of compiling.</summary>
/// <param name="Model">Null if any diagnostic is an error.</param>
/// <param name="Diagnostics">Every error and warning, file by file in reading order.</param>
public sealed record Compilation(CropModel? Model, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>
/// A compiled model, ready to be solved and to verify plans against. It never changes, and threads may share it.
/// </summary>
public sealed class CropModel
{
    private readonly LoweringOptions options;

    private CropModel(BoundModel bound, LoweredModel lowered, LoweringOptions options) =>
        (Bound, Lowered, this.options) = (bound, lowered, options);

    /// <summary>The text of the <c>model</c> statement, if there is one.</summary>
    public string? Title => Bound.Title;

    /// <summary>The length of the horizon.</summary>
    public int Periods => Bound.Calendar.Periods;

    internal BoundModel Bound { get; }

    internal LoweredModel Lowered { get; }

    /// <summary>
    /// Compiles a <c>.crop</c> file with all that it imports and reads. Faults in them come back as diagnostics.
    /// </summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was signalled.</exception>
    public static Compilation Compile(
        string path, CompileOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new CompileOptions();
        var diagnostics = new DiagnosticBag();
        var lowering = new LoweringOptions(options.Placement);
        var sources = new SourceSet(options.ReadFile, diagnostics);
        CropModel? model = null;
        var bound = Bind(path, sources, options, diagnostics);
        if (bound is not null && Lowerer.Lower(bound, lowering, diagnostics, cancellation) is { } lowered)
        {
            model = new CropModel(bound, lowered, lowering);
            ModelWarnings.Add(path, bound, lowered, sources, diagnostics, cancellation);
        }

        return new Compilation(model, Silencing.Filter(diagnostics.Sorted(), sources));
    }

    /// <summary>The first half of compiling, which is all that the verifier needs.</summary>
    internal static BoundModel? Bind(string path, CompileOptions options, DiagnosticBag diagnostics) =>
        Bind(path, new SourceSet(options.ReadFile, diagnostics), options, diagnostics);

    /// <summary>Where each name stands and what it means there, for an editor. The model may have errors.</summary>
    internal static NameIndex NamesIn(string path, Func<string, byte[]> readFile)
    {
        var diagnostics = new DiagnosticBag();
        var sources = new SourceSet(readFile, diagnostics);
        sources.Load(path, Location.Of(path));
        return Binder.Names(Location.Of(path), sources, diagnostics);
    }

    /// <summary>The same farm under other rules or with another objective.</summary>
    /// <exception cref="ModelException">An expression has no value on a move that the other rules allow.</exception>
    internal CropModel With(BoundModel changed, CancellationToken cancellation) =>
        new(changed, Lower(changed, options, cancellation), options);

    /// <summary>Lowers the model again with a limit on the plots under <c>count any</c>.</summary>
    internal LoweredModel Relower(int? sparePlots, int leastPlots, CancellationToken cancellation) =>
        Lower(Bound, options with { SparePlots = sparePlots, LeastPlots = leastPlots }, cancellation);

    private static BoundModel? Bind(string path, SourceSet sources, CompileOptions options, DiagnosticBag diagnostics)
    {
        sources.Load(path, Location.Of(path));
        return Binder.Bind(Location.Of(path), sources, options.Parameters, diagnostics);
    }

    private static LoweredModel Lower(BoundModel bound, LoweringOptions options, CancellationToken cancellation)
    {
        var diagnostics = new DiagnosticBag();
        return Lowerer.Lower(bound, options, diagnostics, cancellation)
            ?? throw new ModelException(diagnostics.Sorted()[0]);
    }
}
