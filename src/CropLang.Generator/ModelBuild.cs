using CropLang.Compiler.Emit;

namespace CropLang.Generator;

/// <summary>What compiling one model yields. With an error among the diagnostics there are no sources.</summary>
internal sealed record ModelBuild(
    EquatableArray<BuildDiagnostic> Diagnostics, EquatableArray<(string Name, string Text)> Sources)
{
    /// <summary>
    /// The build cannot know the machine that will run the program, so there is a kernel for each width.
    /// </summary>
    public static readonly int[] Widths = [2, 4, 8];

    public static readonly Func<string, byte[]> ReadFromDisk = new CompileOptions().ReadFile;

    /// <summary>
    /// One word for the whole name, so that no folder of the user's can hide a name that a kernel uses.
    /// </summary>
    public static string KernelNamespace(ModelInput input, int lanes) =>
        $"{KernelEmitter.Namespace}.{input.FullName.Replace("@", "").Replace('.', '_')}.Lanes{lanes}";

    public static ModelBuild Run(ModelInput input, CancellationToken cancellation)
    {
        // A file that could not be read is tried again, so that the compiler can say why.
        byte[] Read(string name) => input.Files.FirstOrDefault(file => file.Name == name) is { } found
            ? Convert.FromBase64String(found.Base64)
            : ReadFromDisk(ModelInput.Locate(input.FullPath, name));

        var options = new CompileOptions { ReadFile = Read };
        var (model, diagnostics) = CropModel.Compile(input.FileName, options, cancellation);
        var reported = diagnostics.Select(diagnostic => BuildDiagnostic.Of(diagnostic, input))
            .Concat(input.Files.Where(file => !file.IsTracked).Select(file => BuildDiagnostic.Untracked(file, input)));
        return new ModelBuild(new(reported), new(model is null ? [] : Write(model, input)));
    }

    private static IEnumerable<(string, string)> Write(CropModel model, ModelInput input)
    {
        SweepProgram[] programs = [.. model.Lowered.Graphs.Select(graph => new SweepProgram(graph))];
        var name = input.FullName.Replace("@", "");
        yield return ($"{name}.g.cs", new ModelClassWriter(model, input).Write(programs));
        foreach (var lanes in Widths)
        {
            var kernels = KernelEmitter.Emit(programs, lanes, inNamespace: KernelNamespace(input, lanes));
            yield return ($"{name}.Lanes{lanes}.g.cs", kernels);
        }
    }
}
