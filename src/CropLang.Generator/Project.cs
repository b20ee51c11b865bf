namespace CropLang.Generator;

/// <summary>The C# project that holds the models.</summary>
internal sealed record Project(string RootNamespace, string Folder)
{
    /// <summary>The root namespace, followed by the folders between the project and a file inside it.</summary>
    public string NamespaceOf(string file)
    {
        var isInside = Folder.Length > 0 && file.StartsWith(Folder, StringComparison.Ordinal);
        var folders = isInside ? Path.GetDirectoryName(file.Substring(Folder.Length)).Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries) : [];
        return string.Join(".", RootNamespace.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(Identifiers.Verbatim).Concat(folders.Select(Identifiers.Pascal)));
    }
}
