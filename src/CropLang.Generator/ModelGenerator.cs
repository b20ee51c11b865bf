using Microsoft.CodeAnalysis;

namespace CropLang.Generator;

/// <summary>
/// Writes a class and its kernels for each model among a project's additional files. Finding what a model reads is
/// cheap, and follows any change to those files; compiling it follows only a change to what it reads.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    internal const string CompileStep = "Compile";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var project = context.AnalyzerConfigOptionsProvider.Select((options, _) => new Project(
            options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : "",
            options.GlobalOptions.TryGetValue("build_property.ProjectDir", out var folder) ? folder : ""));

        var models = context.AdditionalTextsProvider.Collect().Combine(project)
            .SelectMany((input, cancellation) => new ModelFinder(input.Left, input.Right).Find(cancellation))
            .Select(ModelBuild.Run)
            .WithTrackingName(CompileStep);

        context.RegisterSourceOutput(models, (output, build) =>
        {
            foreach (var diagnostic in build.Diagnostics)
                output.ReportDiagnostic(diagnostic.ToRoslyn());
            foreach (var (name, text) in build.Sources)
                output.AddSource(name, text);
        });
    }
}
