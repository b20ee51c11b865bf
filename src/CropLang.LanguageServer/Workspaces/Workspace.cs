namespace CropLang.LanguageServer.Workspaces;

/// <summary>
/// The open documents and the models that they belong to. All of the server's changing state is here, behind one lock.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private readonly Lock gate = new();
    private readonly FileGraph graph = new();
    private readonly Dictionary<string, Analysis> analyses = new(Paths.Comparer);
    private IReadOnlyList<string> folders = [];

    public FileView Files { get; private set; } = FileView.Disk;

    public void SetFolders(IEnumerable<string> paths)
    {
        lock (gate)
            folders = [.. paths];
    }

    public void Open(Document document)
    {
        lock (gate)
        {
            Change(document);
            graph.Scan(folders, Files);
        }
    }

    public void Change(Document document)
    {
        lock (gate)
        {
            Files = Files.With(document);
            Invalidate(document.Path);
        }
    }

    public void Close(string path)
    {
        lock (gate)
        {
            Files = new FileView(Files.Open.Remove(path));
            Invalidate(path);
        }
    }

    /// <summary>Takes in what has happened on disk. A path may be that of a folder.</summary>
    public void Reload(IEnumerable<string> paths)
    {
        lock (gate)
        {
            foreach (var path in paths.Where(path => !Files.Open.ContainsKey(path)))
            {
                graph.Forget(path);
                Drop(analysis => analysis.Parts.Any(part => part.StartsWith(path, StringComparison.OrdinalIgnoreCase)));
            }

            graph.Scan(folders, Files);
        }
    }

    /// <summary>The model through which an open model file is understood.</summary>
    public Analysis ModelOf(Document document)
    {
        lock (gate)
            return Analyse(graph.ModelsOf(document.Path, Files).FirstOrDefault() ?? document.Path);
    }

    /// <summary>Every model that a file is part of.</summary>
    public IReadOnlyList<Analysis> ModelsOf(string path)
    {
        lock (gate)
            return [.. graph.ModelsOf(Paths.Full(path), Files).Select(Analyse)];
    }

    /// <summary>
    /// Forgets all that was read from disk, for when an answer must not rest on the editor having reported every
    /// change.
    /// </summary>
    public void Refresh()
    {
        lock (gate)
        {
            Drop(_ => true);
            graph.Scan(folders, Files);
        }
    }

    /// <summary>
    /// The models to report on: for each open file the open models that it is part of, or else the nearest.
    /// </summary>
    public (FileView Files, IReadOnlyList<Analysis> Models) Active()
    {
        lock (gate)
        {
            bool IsActive(string model, int rank) => rank == 0 || Files.Open.ContainsKey(model);
            var active = Files.Open.Keys
                .SelectMany(path => graph.ModelsOf(path, Files).Where(IsActive))
                .ToHashSet(Paths.Comparer);
            Drop(analysis => !active.Contains(analysis.Path));
            return (Files, [.. active.Order(Paths.Comparer).Select(Analyse)]);
        }
    }

    public IReadOnlySet<string> Closure(string path)
    {
        lock (gate)
            return graph.Closure(path, Files);
    }

    public void Dispose()
    {
        lock (gate)
        {
            Files = FileView.Disk;
            Drop(_ => true);
        }
    }

    private Analysis Analyse(string model)
    {
        if (!analyses.TryGetValue(model, out var analysis))
        {
            analysis = new Analysis(model, Files, graph.Closure(model, Files));
            analyses[model] = analysis;
        }

        return analysis;
    }

    private void Invalidate(string path)
    {
        graph.Forget(path);
        Drop(analysis => analysis.Parts.Contains(path));
    }

    private void Drop(Func<Analysis, bool> isOutdated)
    {
        foreach (var analysis in analyses.Values.Where(isOutdated).ToList())
        {
            analyses.Remove(analysis.Path);
            analysis.Dispose();
        }
    }
}
