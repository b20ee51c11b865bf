using System.Text;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Tests.Data;

/// <summary>A model bound from files in memory, and what it read from them.</summary>
internal sealed class Farm
{
    private readonly BoundModel? bound;

    public Farm(byte[] model, string name, byte[] data)
    {
        var diagnostics = new DiagnosticBag();
        var options = new CompileOptions { ReadFile = path => path == Models.Name ? model : path == name ? data : throw new FileNotFoundException() };
        bound = CropModel.Bind(Models.Name, options, diagnostics);
        Diagnostics = diagnostics.Sorted();
    }

    public Farm(string model, string name, string data)
        : this(Encoding.UTF8.GetBytes(model), name, Encoding.UTF8.GetBytes(data))
    {
    }

    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public BoundModel Model => bound ?? throw new InvalidOperationException(string.Join("\n", Diagnostics));

    /// <summary>The only diagnostic, as "code file:line:column".</summary>
    public string Complaint => Assert.Single(Diagnostics) is var only ? $"{only.Code} {only.Path}:{only.Line}:{only.Column}" : "";

    /// <summary>Each plot as its name and the values of some attributes.</summary>
    public string Plots(params string[] attributes) =>
        string.Join("; ", Model.Plots.Select(plot => string.Join(" ", attributes.Select(name => plot.Attributes[name].Value.Evaluate(new Place(Model)).Name).Prepend(plot.Name))));

    public static Farm WithPlots(string name, byte[] data, string more = "forbid wheat when soil is \"clay\"") =>
        new(Encoding.UTF8.GetBytes($"calendar {{ periods 2 }}\ncrop wheat {{}}\nplots from \"{name}\"\n{more}"), name.Split('#')[0], data);

    public static Farm WithPlots(string csv, string more = "forbid wheat when soil is \"clay\"") => WithPlots("f.csv", Encoding.UTF8.GetBytes(csv), more);
}
