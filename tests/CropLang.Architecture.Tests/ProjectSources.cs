using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Architecture.Tests;

/// <summary>Gives a project's sources to Roslyn, each under its path from the project's folder.</summary>
internal static class ProjectSources
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly Dictionary<string, PortableExecutableReference> Assemblies =
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Distinct()
        .ToDictionary(path => Path.GetFileNameWithoutExtension(path), path => MetadataReference.CreateFromFile(path));

    /// <summary>A project under <c>src</c>.</summary>
    public static CSharpCompilation Of(string project)
    {
        var folder = Repository.PathOf($"src/{project}");
        var settings = XDocument.Load(Path.Combine(folder, $"{project}.csproj"));
        var files =
            from path in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            let file = Path.GetRelativePath(folder, path).Replace('\\', '/')
            where file.Split('/')[0] is not ("bin" or "obj")
            select (file, File.ReadAllText(path));
        var isProgram = settings.Descendants("OutputType").Any(type => type.Value == "Exe");
        var kind = isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;

        // Other projects show their internals to the assembly by its name.
        return Of(settings.Descendants("AssemblyName").FirstOrDefault()?.Value ?? project, files, kind);
    }

    public static CSharpCompilation Of(
        string assembly,
        IEnumerable<(string Path, string Text)> files,
        OutputKind kind = OutputKind.DynamicallyLinkedLibrary)
    {
        var trees = files.Append((Path: "Usings.cs", Text: ImplicitUsings))
            .Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path));
        var references = Assemblies.Where(other => other.Key != assembly).Select(other => other.Value);
        var options = new CSharpCompilationOptions(kind, allowUnsafe: true);
        return CSharpCompilation.Create(assembly, trees, references, options);
    }
}
