using System.ComponentModel;
using System.Globalization;
using System.Text;
using CropLang.Solver.Pricing;

namespace CropLang.Embedding;

/// <summary>
/// The files and kernels of a model that CropLang.Generator has built into a program. For generated code only.
/// </summary>
/// <param name="path">The name of the model's own file.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EmbeddedModel(string path)
{
    private readonly Dictionary<string, byte[]> files = [];

    /// <summary>Adds a file, under the path by which the compiler asks for it.</summary>
    public EmbeddedModel WithFile(string name, ReadOnlySpan<byte> base64)
    {
        files.Add(name, Convert.FromBase64String(Encoding.ASCII.GetString(base64)));
        return this;
    }

    /// <summary>Offers one kernel for each graph to every solve of a model with this structure.</summary>
    public EmbeddedModel WithKernels(string structure, int lanes, params SweepKernel[] sweeps)
    {
        KernelStore.Shared.Add(structure, lanes, sweeps);
        return this;
    }

    /// <summary>Compiles the model. A parameter whose value is null keeps the model's own.</summary>
    /// <exception cref="ModelException">The model has an error under these parameters.</exception>
    public CropModel Compile(IEnumerable<(string Name, object? Value)> parameters, CancellationToken cancellation)
    {
        var options = new CompileOptions
        {
            Parameters = parameters.Where(parameter => parameter.Value is not null)
                .ToDictionary(
                    parameter => parameter.Name,
                    parameter => Convert.ToString(parameter.Value, CultureInfo.InvariantCulture)!),
            ReadFile = name => files.GetValueOrDefault(name) ?? throw new FileNotFoundException(null, name),
        };
        var (model, diagnostics) = CropModel.Compile(path, options, cancellation);
        return model
            ?? throw new ModelException(diagnostics.First(diagnostic => diagnostic.Severity == Severity.Error));
    }
}
