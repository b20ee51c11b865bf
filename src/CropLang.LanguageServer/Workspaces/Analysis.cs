using CropLang.Compiler.Names;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>
/// What is known of one model until one of its files changes. Each part is worked out when first needed.
/// </summary>
internal sealed class Analysis : IDisposable
{
    // Binding cannot be cancelled, so fast typing in a huge model must not start a compiler for every key.
    private static readonly SemaphoreSlim Compilers = new(Math.Max(2, Environment.ProcessorCount / 2));

    private readonly CancellationTokenSource outdated = new();
    private readonly Lazy<NameIndex> names;
    private readonly Lazy<Task<Compilation>> compilation;

    public Analysis(string path, FileView files, IReadOnlySet<string> parts)
    {
        (Path, Files, Parts, Outdated) = (path, files, parts, outdated.Token);
        names = new(() => CropModel.NamesIn(path, files.Read));
        compilation = new(() => Task.Run(CompileAsync));
    }

    public string Path { get; }

    public FileView Files { get; }

    /// <summary>The model's own file, its imports and its data files.</summary>
    public IReadOnlySet<string> Parts { get; }

    public CancellationToken Outdated { get; }

    public NameIndex Names => names.Value;

    public Task<Compilation> Compilation => compilation.Value;

    /// <summary>Null if the compiler is not done in time, or the text has changed meanwhile.</summary>
    public async Task<Compilation?> CompilationWithinAsync(TimeSpan patience, CancellationToken cancellation)
    {
        Task waiting = Compilation.WaitAsync(patience, cancellation);
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Compilation.IsCompletedSuccessfully ? await Compilation : null;
    }

    public void Dispose()
    {
        outdated.Cancel();
        outdated.Dispose();
    }

    private async Task<Compilation> CompileAsync()
    {
        await Compilers.WaitAsync(Outdated);
        try
        {
            return CropModel.Compile(Path, Files.Options, Outdated);
        }
        finally
        {
            Compilers.Release();
        }
    }
}
