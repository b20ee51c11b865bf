using System.IO.Enumeration;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>Which model files import or read which others, among the open ones and those nearby.</summary>
internal sealed class FileGraph
{
    // A workspace may be a whole home folder.
    private const int MostEntries = 50_000;
    private const int MostDepth = 12;

    private readonly Dictionary<string, (object Stamp, string[] Named)> cache = new(Paths.Comparer);
    private HashSet<string> nearby = new(Paths.Comparer);

    /// <summary>Looks for models in the workspace, and in the folder of each open file and the one above it.</summary>
    public void Scan(IEnumerable<string> workspaceFolders, FileView files)
    {
        var inWorkspace = workspaceFolders.SelectMany(folder => ModelsIn(folder, MostDepth));
        var besideOpen = files.Open.Keys
            .Select(Path.GetDirectoryName)
            .SelectMany(folder => new[] { folder, Path.GetDirectoryName(folder) })
            .OfType<string>()
            .Distinct()
            .SelectMany(folder => ModelsIn(folder, depth: 0));
        nearby = new([.. inWorkspace, .. besideOpen], Paths.Comparer);
        foreach (var path in cache.Keys.Where(path => !cache[path].Stamp.Equals(Stamp(path, files))).ToList())
            cache.Remove(path);
    }

    public void Forget(string path) => cache.Remove(path);

    /// <summary>A file and all that it imports or reads, directly or not.</summary>
    public HashSet<string> Closure(string path, FileView files)
    {
        var found = new HashSet<string>([path], Paths.Comparer);
        var pending = new Stack<string>([path]);
        while (pending.TryPop(out var next))
        {
            foreach (var named in NamedBy(next, files).Where(found.Add))
                pending.Push(named);
        }

        return found;
    }

    /// <summary>
    /// The models that a file is part of, which nothing imports in turn: the open ones first, then the nearest.
    /// </summary>
    public List<string> ModelsOf(string path, FileView files)
    {
        var users = nearby
            .Union(files.Open.Keys, Paths.Comparer)
            .Where(other => !Paths.IsData(other))
            .Select(other => (Path: other, Closure: Closure(other, files)))
            .Where(other => other.Closure.Contains(path))
            .ToList();
        var folder = Path.GetDirectoryName(path) + Path.DirectorySeparatorChar;

        // Files that import each other are all models, so that the cycle is reported.
        return users
            .Where(user => users.All(other => !other.Closure.Contains(user.Path) || user.Closure.Contains(other.Path)))
            .Select(user => user.Path)
            .OrderBy(model => !files.Open.ContainsKey(model))
            .ThenByDescending(model => model.AsSpan().CommonPrefixLength(folder))
            .ThenBy(model => model, Paths.Comparer)
            .ToList();
    }

    private static object Stamp(string path, FileView files) =>
        files.Open.GetValueOrDefault(path) ?? (object)(File.Exists(path) ? File.GetLastWriteTimeUtc(path) : default);

    private static List<string> ModelsIn(string folder, int depth)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth };
        try
        {
            var entries = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
            {
                ShouldRecursePredicate = (ref entry) => entry.FileName is not ("node_modules" or "bin" or "obj")
                    && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
            };
            return entries
                .Take(MostEntries)
                .Where(path => path.EndsWith(".crop", StringComparison.OrdinalIgnoreCase))
                .ToList();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private string[] NamedBy(string path, FileView files)
    {
        if (Paths.IsData(path))
            return [];
        if (!cache.TryGetValue(path, out var entry))
        {
            entry = (Stamp(path, files), [.. files.TokensOf(path)?.Paths.Select(Paths.Named) ?? []]);
            cache[path] = entry;
        }

        return entry.Named;
    }
}
