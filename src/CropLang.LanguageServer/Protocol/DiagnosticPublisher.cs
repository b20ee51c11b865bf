using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Protocol;

/// <summary>Keeps the editor's list of problems in step with the compiler. A slow model holds back only its own files.</summary>
internal sealed class DiagnosticPublisher(Workspace workspace, Action<Lsp.PublishDiagnosticsParams> publish)
{
    private const string UnusedName = "CROP0605";

    private readonly Lock gate = new();
    private readonly Dictionary<string, Report> published = new(Paths.Comparer);
    private readonly HashSet<Analysis> awaited = [];

    public static Lsp.Diagnostic Convert(Diagnostic diagnostic) => new()
    {
        Range = diagnostic.Location.ToRange(),
        Severity = diagnostic.Severity == Severity.Error ? Lsp.DiagnosticSeverity.Error : Lsp.DiagnosticSeverity.Warning,
        Code = diagnostic.Code,
        Source = "crop",
        Tags = diagnostic.Code == UnusedName ? new(Lsp.DiagnosticTag.Unnecessary) : null,
        Message = $"{diagnostic.Message}\nhint: {diagnostic.Hint}",
    };

    public void Update()
    {
        lock (gate)
        {
            var (files, models) = workspace.Active();
            var isDone = models.ToLookup(model => model.Compilation.IsCompleted && !model.Compilation.IsCanceled);
            awaited.IntersectWith(models);
            foreach (var model in isDone[false].Where(awaited.Add))
                _ = model.Compilation.ContinueWith(_ => Update(), TaskScheduler.Default);

            var found = isDone[true].Where(model => model.Compilation.IsCompletedSuccessfully).SelectMany(model => model.Compilation.Result.Diagnostics)
                .DistinctBy(diagnostic => (Paths.Full(diagnostic.Path), diagnostic.Location.Start, diagnostic.Code, diagnostic.Message))
                .ToLookup(diagnostic => Paths.Full(diagnostic.Path), Paths.Comparer);
            var paths = found.Select(file => file.Key).Concat(published.Keys).Concat(isDone[true].Select(model => model.Path))
                .Concat(files.Open.Keys.Where(path => !Paths.IsData(path)));
            foreach (var path in paths.Distinct(Paths.Comparer).Where(path => !isDone[false].Any(model => model.Parts.Contains(path))).ToList())
            {
                var document = files.Open.GetValueOrDefault(path);
                var faults = isDone[true].Where(model => Paths.AreSame(model.Path, path)).Select(model => model.Compilation.Exception).OfType<Exception>().Select(Fault);
                Send(path, new Report(files.UriOf(path), document, [.. found[path].Select(Convert), .. ErrorsBehindPaths(document, found, files), .. faults]));
            }
        }
    }

    private static Lsp.Diagnostic Fault(Exception error) => new()
    {
        Range = new Lsp.Range(0, 0, 0, 0),
        Severity = Lsp.DiagnosticSeverity.Error,
        Source = "crop",
        Message = $"internal error: {error.GetBaseException().Message}\nThis is a fault of crop, not of your model. Please report it.",
    };

    private static (Lsp.Range, string) Key(Lsp.Diagnostic diagnostic) => (diagnostic.Range, diagnostic.Message);

    // Without these, a model whose table has an error would look fine in its own editor.
    private IEnumerable<Lsp.Diagnostic> ErrorsBehindPaths(Document? document, ILookup<string, Diagnostic> found, FileView files)
    {
        foreach (var path in document is null || Paths.IsData(document.Path) ? [] : document.Tokens.Paths)
        {
            var errors = workspace.Closure(Paths.Named(path)).Where(part => !Paths.AreSame(part, document!.Path))
                .SelectMany(part => found[part]).Where(diagnostic => diagnostic.Severity == Severity.Error).ToList();
            if (errors is not [var first, ..])
                continue;
            yield return Convert(first) with
            {
                Range = path.Location.ToRange(),
                Message = $"{Path.GetFileName(first.Path)}:{first.Line}: {first.Message}{(errors.Count > 1 ? $" (and {errors.Count - 1} more)" : "")}",
                RelatedInformation = new(errors.Take(10)
                    .Select(error => new Lsp.DiagnosticRelatedInformation { Location = error.Location.ToLocation(files), Message = error.Message })),
            };
        }
    }

    private void Send(string path, Report report)
    {
        if (published.TryGetValue(path, out var last) && last.Document == report.Document && last.Diagnostics.Select(Key).SequenceEqual(report.Diagnostics.Select(Key)))
            return;
        if (report is { Document: null, Diagnostics: [] })
        {
            if (!published.Remove(path))
                return;
            report = report with { Uri = last!.Uri };
        }
        else
        {
            published[path] = report;
        }

        publish(new Lsp.PublishDiagnosticsParams { Uri = report.Uri, Version = report.Document?.Version, Diagnostics = report.Diagnostics });
    }

    private sealed record Report(DocumentUri Uri, Document? Document, List<Lsp.Diagnostic> Diagnostics);
}
