using CropLang.LanguageServer.Completion;
using CropLang.LanguageServer.Features;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol.Document;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using OmniSharp.Extensions.LanguageServer.Protocol.Server;
using static CropLang.LanguageServer.Handlers.Synchronisation;

namespace CropLang.LanguageServer.Handlers;

/// <summary>Hands each request to its feature. One about a document that is not open gets an empty answer.</summary>
internal sealed class Requests(Workspace workspace)
{
    public bool TakesSnippets { get; set; }

    public void Register(ILanguageServerRegistry server)
    {
        server.OnCompletion(
            request => Task.FromResult(CompletionsAt(At(request))),
            (_, _) => new CompletionRegistrationOptions
            {
                DocumentSelector = Models,
                TriggerCharacters = new(".", "\""),
            });
        server.OnHover(
            async (request, cancellation) =>
                At(request) is { } cursor ? await Hovers.AtAsync(cursor, cancellation) : null,
            (_, _) => new HoverRegistrationOptions { DocumentSelector = Models });
        server.OnDefinition(
            request => Answer(At(request), Definition),
            (_, _) => new DefinitionRegistrationOptions { DocumentSelector = Models });
        server.OnReferences(
            request => Answer(At(request), cursor =>
                new LocationContainer(Navigation.References(cursor, workspace, request.Context.IncludeDeclaration))),
            (_, _) => new ReferenceRegistrationOptions { DocumentSelector = Models });
        server.OnDocumentHighlight(
            request => Answer(At(request), cursor => new DocumentHighlightContainer(Navigation.Highlights(cursor))),
            (_, _) => new DocumentHighlightRegistrationOptions { DocumentSelector = Models });
        server.OnPrepareRename(
            request => Answer(At(request), RenameTarget),
            (_, _) => new RenameRegistrationOptions { DocumentSelector = Models, PrepareProvider = true });
        server.OnRename(
            RenameAsync,
            (_, _) => new RenameRegistrationOptions { DocumentSelector = Models, PrepareProvider = true });
        server.OnDocumentSymbol(
            request => Answer(Find(request.TextDocument), Symbols),
            (_, _) => new DocumentSymbolRegistrationOptions { DocumentSelector = Models });
        server.OnFoldingRange(
            request => Answer(Find(request.TextDocument), Folds),
            (_, _) => new FoldingRangeRegistrationOptions { DocumentSelector = Models });
        server.OnSemanticTokensFull(
            request => Answer(Find(request.TextDocument), Colours),
            (_, _) => new SemanticTokensRegistrationOptions
            {
                DocumentSelector = Models,
                Legend = Colouring.Legend,
                Full = true,
            });
        server.OnDocumentFormatting(
            request => Answer(Find(request.TextDocument), Edits),
            (_, _) => new DocumentFormattingRegistrationOptions { DocumentSelector = Models });
        server.OnCodeAction(
            FixesAsync,
            (_, _) => new CodeActionRegistrationOptions
            {
                DocumentSelector = ModelsAndData,
                CodeActionKinds = new(CodeActionKind.QuickFix),
            });
    }

    private static Task<TResult?> Answer<T, TResult>(T? subject, Func<T, TResult?> feature)
        where T : class
        where TResult : class => Task.FromResult(subject is null ? null : feature(subject));

    private static LocationOrLocationLinks Definition(Cursor cursor) =>
        new(Navigation.Definition(cursor).Select(location => new LocationOrLocationLink(location)));

    private static RangeOrPlaceholderRange RenameTarget(Cursor cursor)
    {
        var target = Rename.Target(cursor);
        return new(new PlaceholderRange { Range = target.Location.ToRange(), Placeholder = target.Word });
    }

    private static SymbolInformationOrDocumentSymbolContainer Symbols(Document document) =>
        new(Outline.Symbols(document.Tokens).Select(symbol => new SymbolInformationOrDocumentSymbol(symbol)));

    private static Container<FoldingRange> Folds(Document document) => new(Outline.Folds(document.Tokens));

    private static TextEditContainer Edits(Document document) => new(Reformatting.Edits(document.Source));

    private SemanticTokens Colours(Document document) => Colouring.Of(document, workspace.ModelOf(document).Names);

    private CompletionList CompletionsAt(Cursor? cursor) =>
        new(cursor is null ? [] : Completions.At(cursor, TakesSnippets));

    private Document? Find(TextDocumentIdentifier document) =>
        workspace.Files.Open.GetValueOrDefault(Paths.Of(document.Uri));

    private Cursor? At(TextDocumentPositionParams request) => At(request.TextDocument, request.Position);

    private Cursor? At(TextDocumentIdentifier identifier, Position position) => Find(identifier) is { } document
        ? new Cursor(document, document.Source.OffsetOf(position), workspace.ModelOf(document))
        : null;

    private Task<WorkspaceEdit?> RenameAsync(RenameParams request)
    {
        workspace.Refresh();
        return Answer(At(request.TextDocument, request.Position), cursor =>
            Rename.Changes(cursor, request.NewName, workspace).ToEdit(cursor.Model.Files));
    }

    private async Task<CommandOrCodeActionContainer?> FixesAsync(
        CodeActionParams request, CancellationToken cancellation)
    {
        if (Find(request.TextDocument) is not { } document)
            return null;
        var model = workspace.ModelOf(document);
        var compilation = await model.CompilationWithinAsync(Timeout.InfiniteTimeSpan, cancellation);
        var fixes = QuickFixes.In(document, request.Range, compilation?.Diagnostics ?? [], workspace.Files);
        return new(fixes.Select(fix => new CommandOrCodeAction(fix)));
    }
}
