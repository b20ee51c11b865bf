using System.Text;
using CropLang.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;

namespace CropLang.Generator;

/// <summary>Tells the models of a project from the parts that they import, and gathers what each one reads.</summary>
internal sealed class ModelFinder(IEnumerable<AdditionalText> additionalFiles, Project project)
{
    private static readonly StringComparer PathComparer =
        Path.DirectorySeparatorChar == '\\' ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private readonly ILookup<string, AdditionalText> tracked =
        additionalFiles.ToLookup(file => Path.GetFullPath(file.Path), PathComparer);

    public IEnumerable<ModelInput> Find(CancellationToken cancellation)
    {
        var candidates = tracked
            .Select(file => file.Key)
            .Where(IsCrop)
            .OrderBy(path => path, StringComparer.Ordinal)
            .Select(path => Read(path, cancellation))
            .ToList();

        // Whoever imports a part reports its errors. Files that import each other must report their own.
        bool IsImported(Candidate file) => candidates.Any(other => other.Reads(file) && !file.Reads(other));
        var namespaces = candidates
            .Where(file => file.IsComplete || !IsImported(file))
            .GroupBy(model => project.NamespaceOf(model.FullPath), StringComparer.OrdinalIgnoreCase);
        foreach (var neighbours in namespaces)
        {
            var names = new Identifiers();
            foreach (var model in neighbours)
            {
                var name = names.Claim(Identifiers.Pascal(Path.GetFileNameWithoutExtension(model.FullPath) + " model"));
                yield return new ModelInput(model.FullPath, neighbours.Key, name, new(model.Files));
            }
        }
    }

    private static bool IsCrop(string path) => path.EndsWith(".crop", StringComparison.OrdinalIgnoreCase);

    private Candidate Read(string model, CancellationToken cancellation)
    {
        var files = new List<InputFile>();
        byte[] Record(string name)
        {
            // An editor's unsaved text counts for a model.
            // Data may be binary, which Roslyn cannot read, so it comes from disk.
            var path = ModelInput.Locate(model, name);
            var text = IsCrop(path) ? tracked[path].FirstOrDefault()?.GetText(cancellation) : null;
            var bytes = text is null ? ModelBuild.ReadFromDisk(path) : Encoding.UTF8.GetBytes(text.ToString());
            if (files.All(file => file.Name != name))
                files.Add(new InputFile(name, Convert.ToBase64String(bytes), tracked.Contains(path)));
            return bytes;
        }

        var options = new CompileOptions { ReadFile = Record };
        var bound = CropModel.Bind(Path.GetFileName(model), options, new DiagnosticBag());
        return new Candidate(model, files, bound is not null);
    }

    private sealed record Candidate(string FullPath, IReadOnlyList<InputFile> Files, bool IsComplete)
    {
        private readonly HashSet<string> paths =
            new(Files.Select(file => ModelInput.Locate(FullPath, file.Name)), StringComparer.OrdinalIgnoreCase);

        public bool Reads(Candidate other) => paths.Contains(other.FullPath);
    }
}
