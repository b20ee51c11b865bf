using System.Text;

namespace CropLang.Tests.Support;

/// <summary>Compiles models that are written out in a test.</summary>
internal static class Models
{
    public const string Name = "farm.crop";

    /// <summary>Options under which the model is <see cref="Name"/>, with other files beside it.</summary>
    public static CompileOptions InMemory(string text, params (string Name, string Text)[] files) => new()
    {
        ReadFile = path => Encoding.UTF8.GetBytes(
            files.Append((Name, Text: text)).FirstOrDefault(file => file.Name == Path.GetFileName(path)).Text ?? throw new FileNotFoundException(null, path)),
    };

    public static CropModel Compile(string text, params (string Name, string Text)[] files) => Compile(Name, InMemory(text, files));

    public static CropModel Compile(string path, CompileOptions options)
    {
        var (model, diagnostics) = CropModel.Compile(path, options);
        return model ?? throw new InvalidOperationException(string.Join("\n", diagnostics));
    }
}
