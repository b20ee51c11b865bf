using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Protocol;

/// <summary>
/// Keeps the editor's list of problems in step with the compiler. A slow model holds back only its own files.
/// </summary>
internal sealed class DiagnosticPublisher(Workspace workspace, Action<Lsp.PublishDiagnosticsParams> publish)
{
    private const string UnusedName = "CROP0605";
    private const int MostRelated = 10;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Report> published = new(Paths.Comparer);
    private readonly HashSet<Analysis> awaited = [];

    public static Lsp.Diagnostic Convert(Diagnostic diagnostic) => new()
    {
        Range = diagnostic.Location.ToRange(),
        Severity = diagnostic.Severity == Severity.Error
            ? Lsp.DiagnosticSeverity.Error
            : Lsp.DiagnosticSeverity.Warning,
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
            var (done, pending) = (isDone[true], isDone[false]);
            awaited.IntersectWith(models);
            foreach (var model in pending.Where(awaited.Add))
                _ = model.Compilation.ContinueWith(_ => Update(), TaskScheduler.Default);

            var found = ByFile(done);
            var paths = found
                .Select(file => file.Key)
                .Concat(published.Keys)
                .Concat(done.Select(model => model.Path))
                .Concat(files.Open.Keys.Where(path => !Paths.IsData(path)))
                .Distinct(Paths.Comparer)
                .Where(path => !pending.Any(model => model.Parts.Contains(path)))
                .ToList();
            foreach (var path in paths)
            {
                var document = files.Open.GetValueOrDefault(path);
                var faults = done
                    .Where(model => Paths.AreSame(model.Path, path))
                    .Select(model => model.Compilation.Exception)
                    .OfType<Exception>()
                    .Select(Fault);
                var own = found[path].Select(Convert);
                var behindPaths = ErrorsBehindPaths(document, found, files);
                Send(path, new Report(files.UriOf(path), document, [.. own, .. behindPaths, .. faults]));
            }
        }
    }

    // Models that share a file may find the same thing in it.
    private static ILookup<string, Diagnostic> ByFile(IEnumerable<Analysis> models) => models
        .Where(model => model.Compilation.IsCompletedSuccessfully)
        .SelectMany(model => model.Compilation.Result.Diagnostics)
        .DistinctBy(found => (Paths.Full(found.Path), found.Location.Start, found.Code, found.Message))
        .ToLookup(found => Paths.Full(found.Path), Paths.Comparer);

    private static Lsp.Diagnostic Fault(Exception error) => new()
    {
        Range = new Lsp.Range(0, 0, 0, 0),
        Severity = Lsp.DiagnosticSeverity.Error,
        Source = "crop",
        Message = $"internal error: {error.GetBaseException().Message}\n"
            + "This is a fault of crop, not of your model. Please report it.",
    };

    private static (Lsp.Range, string) Key(Lsp.Diagnostic diagnostic) => (diagnostic.Range, diagnostic.Message);

    private static bool AreAlike(Report one, Report other) =>
        one.Document == other.Document && one.Diagnostics.Select(Key).SequenceEqual(other.Diagnostics.Select(Key));

    // Without these, a model whose table has an error would look fine in its own editor.
    private IEnumerable<Lsp.Diagnostic> ErrorsBehindPaths(
        Document? document, ILookup<string, Diagnostic> found, FileView files)
    {
        foreach (var path in document is null || Paths.IsData(document.Path) ? [] : document.Tokens.Paths)
        {
            var errors = workspace.Closure(Paths.Named(path))
                .Where(part => !Paths.AreSame(part, document!.Path))
                .SelectMany(part => found[part])
                .Where(diagnostic => diagnostic.Severity == Severity.Error)
                .ToList();
            if (errors is not [var first, ..])
                continue;
            var more = errors.Count > 1 ? $" (and {errors.Count - 1} more)" : "";
            yield return Convert(first) with
            {
                Range = path.Location.ToRange(),
                Message = $"{Path.GetFileName(first.Path)}:{first.Line}: {first.Message}{more}",
                RelatedInformation = new(errors.Take(MostRelated).Select(error => new Lsp.DiagnosticRelatedInformation
                {
                    Location = error.Location.ToLocation(files),
                    Message = error.Message,
                })),
            };
        }
    }

    private void Send(string path, Report report)
    {
        if (published.TryGetValue(path, out var last) && AreAlike(last, report))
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

        publish(new() { Uri = report.Uri, Version = report.Document?.Version, Diagnostics = report.Diagnostics });
    }

    private sealed record Report(DocumentUri Uri, Document? Document, List<Lsp.Diagnostic> Diagnostics);
}
