using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Document;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using OmniSharp.Extensions.LanguageServer.Protocol.Server;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;
using OmniSharp.Extensions.LanguageServer.Protocol.Workspace;
using FileSystemWatcher = OmniSharp.Extensions.LanguageServer.Protocol.Models.FileSystemWatcher;

namespace CropLang.LanguageServer.Handlers;

/// <summary>
/// Follows the editor's documents and the files on disk. Open data files count as they are typed, too.
/// </summary>
internal static class Synchronisation
{
    private const string Language = "crop";

    // Not the old versions that a diff view opens under the same path.
    private static readonly string[] Schemes = ["file", "untitled"];

    public static TextDocumentSelector Models { get; } =
        new(Schemes.Select(scheme => new TextDocumentFilter { Language = Language, Scheme = scheme }));

    public static TextDocumentSelector ModelsAndData { get; } = new([.. Models, .. Paths.TextData.Select(FilesWith)]);

    public static void Register(ILanguageServerRegistry server, Workspace workspace, DiagnosticPublisher publisher)
    {
        Action<T> Then<T>(Action<T> change) => message =>
        {
            change(message);
            publisher.Update();
        };

        server.OnTextDocumentSync(
            TextDocumentSyncKind.Full,
            uri => new TextDocumentAttributes(uri, uri.Scheme ?? "", Paths.IsData(uri.Path) ? "data" : Language),
            Then<DidOpenTextDocumentParams>(opened =>
            {
                var item = opened.TextDocument;
                workspace.Open(new Document(item.Uri, item.Version, item.Text));
            }),
            Then<DidCloseTextDocumentParams>(closed => workspace.Close(Paths.Of(closed.TextDocument.Uri))),
            Then<DidChangeTextDocumentParams>(changed =>
            {
                if (changed.ContentChanges.LastOrDefault() is { } last)
                    workspace.Change(new Document(changed.TextDocument.Uri, changed.TextDocument.Version, last.Text));
            }),

            // For editors that do not watch files, saving is the way to have the disk read again.
            Then<DidSaveTextDocumentParams>(_ => workspace.Refresh()),
            (_, _) => new TextDocumentSyncRegistrationOptions(TextDocumentSyncKind.Full)
            {
                DocumentSelector = ModelsAndData,
                Save = new SaveOptions(),
            });

        var data = string.Join(',', Paths.Data.Select(extension => extension[1..]));
        var watched = new FileSystemWatcher
        {
            GlobPattern = new GlobPattern($"**/*.{{crop,{data}}}"),
            Kind = WatchKind.Create | WatchKind.Change | WatchKind.Delete,
        };
        server.OnDidChangeWatchedFiles(
            Then<DidChangeWatchedFilesParams>(changed =>
                workspace.Reload(changed.Changes.Select(change => Paths.Of(change.Uri)))),
            (_, _) => new DidChangeWatchedFilesRegistrationOptions { Watchers = new(watched) });
    }

    public static IEnumerable<string> FoldersOf(InitializeParams start) =>
        (start.WorkspaceFolders?.Select(folder => folder.Uri) ?? [])
            .Append(start.RootUri)
            .OfType<DocumentUri>()
            .Where(uri => uri.Scheme == "file")
            .Select(Paths.Of)
            .Distinct();

    private static TextDocumentFilter FilesWith(string extension) =>
        new() { Pattern = $"**/*{extension}", Scheme = "file" };
}
