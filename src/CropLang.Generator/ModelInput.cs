namespace CropLang.Generator;

/// <summary>A file that a model reads.</summary>
/// <param name="Name">
/// As the compiler asks for it: relative to the model's folder, unless the model says otherwise.
/// </param>
/// <param name="Base64">Its bytes.</param>
/// <param name="IsTracked">Whether the build notices a change to it.</param>
internal sealed record InputFile(string Name, string Base64, bool IsTracked);

/// <summary>All that the code for one model depends on.</summary>
/// <param name="FullPath">The model's own file.</param>
/// <param name="Namespace">Empty for the global one.</param>
/// <param name="ClassName">The name of its class.</param>
/// <param name="Files">Those that could be read.</param>
internal sealed record ModelInput(string FullPath, string Namespace, string ClassName, EquatableArray<InputFile> Files)
{
    /// <summary>
    /// The model is compiled under this name, so that no path of the build machine ends up in the program.
    /// </summary>
    public string FileName => Path.GetFileName(FullPath);

    public string FullName => Namespace.Length == 0 ? ClassName : $"{Namespace}.{ClassName}";

    /// <summary>Where a file that the model at <paramref name="model"/> names lies on disk.</summary>
    public static string Locate(string model, string name) =>
        Path.GetFullPath(Path.Combine(Path.GetDirectoryName(model), name));
}
