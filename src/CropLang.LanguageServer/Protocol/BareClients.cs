using MediatR;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Protocol;

/// <summary>
/// The library takes a client that declares no capabilities for one from before LSP 3, and would offer it nothing.
/// </summary>
internal sealed class BareClients<TRequest, TResponse> : IPipelineBehavior<TRequest, TResponse>
    where TRequest : notnull
{
    public Task<TResponse> Handle(
        TRequest request, CancellationToken cancellationToken, RequestHandlerDelegate<TResponse> next)
    {
        if (request is IInitializeParams<JObject> { Capabilities: { } capabilities })
            capabilities["textDocument"] ??= new JObject();
        return next();
    }
}
