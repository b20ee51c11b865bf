using CropLang.LanguageServer.Handlers;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Workspaces;
using MediatR;
using Microsoft.Extensions.DependencyInjection;
using OmniSharp.Extensions.LanguageServer.Protocol.Document;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using OmniSharp.Extensions.LanguageServer.Server;
using LspServer = OmniSharp.Extensions.LanguageServer.Server.LanguageServer;

namespace CropLang.LanguageServer;

/// <summary>The language server behind <c>crop lsp</c>.</summary>
internal static class CropServer
{
    /// <summary>
    /// Serves one editor until it says exit or goes away. True if it asked for a shutdown first, as the protocol wants.
    /// </summary>
    public static async Task<bool> RunAsync(Stream input, Stream output)
    {
        using var workspace = new Workspace();
        LspServer? server = null;
        var publisher = new DiagnosticPublisher(workspace, report => server!.TextDocument.PublishDiagnostics(report));
        var requests = new Requests(workspace);
        using var watched = new WatchedStream(input);
        var version = typeof(CropServer).Assembly.GetName().Version?.ToString(3);
        using var created = LspServer.Create(options =>
        {
            options.WithInput(watched).WithOutput(output)
                .WithServerInfo(new ServerInfo { Name = "crop", Version = version })
                .WithServices(services => services.AddTransient(typeof(IPipelineBehavior<,>), typeof(BareClients<,>)))
                .OnInitialize((_, start, _) =>
                {
                    workspace.SetFolders(Synchronisation.FoldersOf(start));
                    var completion = start.Capabilities?.TextDocument?.Completion.Value;
                    requests.TakesSnippets = completion?.CompletionItem?.SnippetSupport ?? false;
                    return Task.CompletedTask;
                });
            Synchronisation.Register(options, workspace, publisher);
            requests.Register(options);
        });
        server = created;

        var exit = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var subscription = server.Exit.Subscribe(code => exit.TrySetResult(code));
        _ = server.Initialize(CancellationToken.None);
        await Task.WhenAny(exit.Task, watched.Ended);
        return exit.Task is { IsCompleted: true, Result: 0 };
    }
}
