using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CropLang.Generator;

/// <summary>A diagnostic of a model, in a form that compares by value.</summary>
internal sealed record BuildDiagnostic(
    string Code, DiagnosticSeverity Severity, string Message, string Path, TextSpan Span, LinePosition Start)
{
    public static BuildDiagnostic Of(Diagnostic diagnostic, ModelInput input) => new(
        diagnostic.Code,
        diagnostic.Severity == CropLang.Severity.Error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        $"{diagnostic.Message}; {diagnostic.Hint}",
        ModelInput.Locate(input.FullPath, diagnostic.Path),
        new TextSpan(diagnostic.Location.Start, diagnostic.Location.Length),
        new LinePosition(diagnostic.Line - 1, diagnostic.Column - 1));

    public static BuildDiagnostic Untracked(InputFile file, ModelInput input) => new(
        "CROP9001",
        DiagnosticSeverity.Warning,
        $"the build will not notice a change to '{file.Name}'; "
            + $"add <AdditionalFiles Include=\"{ModelInput.Locate(input.FullPath, file.Name)}\" /> to the project",
        input.FullPath,
        default,
        default);

    public Microsoft.CodeAnalysis.Diagnostic ToRoslyn()
    {
        var descriptor = new DiagnosticDescriptor(
            Code, "A fault in a CropLang model", "{0}", "CropLang", Severity, isEnabledByDefault: true);
        var end = new LinePosition(Start.Line, Start.Character + Span.Length);
        var location = Location.Create(Path, Span, new LinePositionSpan(Start, end));
        return Microsoft.CodeAnalysis.Diagnostic.Create(descriptor, location, Diagnostic.Printable(Message));
    }
}
