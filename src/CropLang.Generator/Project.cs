namespace CropLang.Generator;

/// <summary>The C# project that holds the models.</summary>
internal sealed record Project(string RootNamespace, string Folder)
{
    /// <summary>The root namespace, followed by the folders between the project and a file inside it.</summary>
    public string NamespaceOf(string file)
    {
        var isInside = Folder.Length > 0 && file.StartsWith(Folder, StringComparison.Ordinal);
        var inner = isInside ? Path.GetDirectoryName(file.Substring(Folder.Length)) : "";
        var folders = inner.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var roots = RootNamespace.Split(['.'], StringSplitOptions.RemoveEmptyEntries);
        return string.Join(".", roots.Select(Identifiers.Verbatim).Concat(folders.Select(Identifiers.Pascal)));
    }
}
