using CropLang.Compiler.Binding;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Cli.Checking;

/// <summary>
/// Which files import which, found without compiling them. Files are known by <see cref="ModelFiles.Identity"/>.
/// </summary>
internal sealed class Imports
{
    private readonly Dictionary<string, string[]> direct = [];

    private Imports()
    {
    }

    /// <summary>
    /// The models to compile for some files.
    /// A file that others import need not be a whole model, so those stand for it.
    /// </summary>
    public static IReadOnlyList<string> ModelsFor(IReadOnlyList<string> files)
    {
        var imports = new Imports();
        IEnumerable<string> StandingFor(string file) =>
            !IsWhole(file) && imports.ModelsImporting(file) is { Count: > 0 } importers ? importers : [file];

        // A file with another name may be a pipe, which can be read only once.
        var byName = files.ToLookup(file => file.EndsWith(".crop", StringComparison.OrdinalIgnoreCase));
        var models = imports.Roots([.. byName[true]]).SelectMany(StandingFor);
        return [.. models.Concat(byName[false]).DistinctBy(ModelFiles.Identity)];
    }

    private static bool IsWhole(string file)
    {
        var sources = new SourceSet(TextFiles.FromDisk, new DiagnosticBag());
        sources.Load(file, Location.Of(file));
        return sources.Statements.Any(statement => statement is CalendarSyntax)
            && sources.Statements.Any(statement => statement is CropSyntax or CropFileSyntax)
            && sources.Statements.Any(statement => statement is PlotSyntax or PlotFileSyntax);
    }

    // The files that no other of them imports, and one file of each ring of imports that those do not reach.
    private List<string> Roots(IReadOnlyList<string> files)
    {
        var imported = files.SelectMany(ReachedFrom).ToHashSet();
        var roots = files.Where(file => !imported.Contains(ModelFiles.Identity(file))).ToList();
        var covered = roots.SelectMany(ReachedFrom).ToHashSet();
        bool IsCovered(string file) => covered.Contains(ModelFiles.Identity(file));
        bool IsInRing(string file) => ReachedFrom(file).Contains(ModelFiles.Identity(file));
        foreach (var file in files.Where(file => !IsCovered(file) && IsInRing(file)))
        {
            roots.Add(file);
            covered.UnionWith(ReachedFrom(file));
        }

        return roots;
    }

    // The models that import a file, among those of its git repository, or else of its folder.
    private List<string> ModelsImporting(string file)
    {
        if (!File.Exists(file))
            return [];
        var (target, home) = (ModelFiles.Identity(file), new FileInfo(file).Directory!);
        var repository = home;
        while (repository is not null && !Path.Exists(Path.Combine(repository.FullName, ".git")))
            repository = repository.Parent;

        string SpeltLikeFile(string other) => Path.IsPathRooted(file) ? other : Path.GetRelativePath(".", other);
        var importers = ModelFiles.Under((repository ?? home).FullName, recurses: repository is not null)
            .Where(other => other != target && ReachedFrom(other).Contains(target))
            .Select(SpeltLikeFile);
        return Roots([.. importers]);
    }

    private HashSet<string> ReachedFrom(string file)
    {
        var reached = new HashSet<string>();
        var pending = new Stack<string>([ModelFiles.Identity(file)]);
        while (pending.TryPop(out var next))
        {
            if (!direct.TryGetValue(next, out var imports))
            {
                imports = Read(next);
                direct[next] = imports;
            }

            foreach (var import in imports.Where(reached.Add))
                pending.Push(import);
        }

        return reached;
    }

    // What is wrong with a file is for its compilation to say.
    private static string[] Read(string file)
    {
        var ignored = new DiagnosticBag();
        SourceText? source = null;
        ignored.Try(() =>
            source = TextFiles.Read(file, Location.Of(file), TextFiles.FromDisk, TextFiles.MaxModelBytes));
        if (source is null || !source.Text.Contains("import", StringComparison.Ordinal))
            return [];

        var imports = SourceParser.ParseFile(source, ignored).OfType<ImportSyntax>();
        return [.. imports.Select(import => ModelFiles.Identity(TextFiles.Resolve(file, import.Path.Value)))];
    }
}
