using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using StreamJsonRpc;

namespace CropLang.LanguageServer.Tests.Client;

/// <summary>An LSP client on StreamJsonRpc. It shares no code with the server, so it sees only what goes over the wire.</summary>
internal sealed class LspClient : IDisposable
{
    // Only so that a hang fails the test rather than the whole run.
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly JsonRpc rpc;
    private readonly Channel<JsonNode> reports = Channel.CreateUnbounded<JsonNode>();
    private readonly Dictionary<string, JsonNode> latest = [];
    private int version;

    public LspClient(Stream toServer, Stream fromServer)
    {
        rpc = new JsonRpc(new HeaderDelimitedMessageHandler(toServer, fromServer, new SystemTextJsonFormatter()));
        Action<JsonNode> receive = report => reports.Writer.TryWrite(report);
        rpc.AddLocalRpcMethod(receive.Method, receive.Target, new JsonRpcMethodAttribute("textDocument/publishDiagnostics") { UseSingleObjectParameterDeserialization = true });
        rpc.StartListening();
    }

    public async Task<JsonNode> Initialize(string folder, object capabilities)
    {
        var result = await Request("initialize", new { processId = (int?)null, rootUri = UriOf(folder), capabilities });
        await Notify("initialized", new { });
        return result!["capabilities"]!;
    }

    public static string UriOf(string path) => "file://" + string.Join('/', ("/" + path.Replace('\\', '/').TrimStart('/')).Split('/').Select(Uri.EscapeDataString));

    public Task<JsonNode?> Request(string method, object? parameters) =>
        rpc.InvokeWithParameterObjectAsync<JsonNode?>(method, parameters is null ? null : JsonSerializer.SerializeToNode(parameters)!.AsObject().ToDictionary()).WaitAsync(Patience);

    public Task Notify(string method, object? parameters) => rpc.NotifyWithParameterObjectAsync(method, parameters);

    /// <summary>Returns the version that it gave the text.</summary>
    public async Task<int> Open(string uri, string text, string languageId = "crop")
    {
        await Notify("textDocument/didOpen", new { textDocument = new { uri, languageId, version = ++version, text } });
        return version;
    }

    public async Task<int> Change(string uri, string text)
    {
        await Notify("textDocument/didChange", new { textDocument = new { uri, version = ++version }, contentChanges = new[] { new { text } } });
        return version;
    }

    /// <summary>Waits until the latest report on a file is as wanted.</summary>
    public async Task<JsonArray> Diagnostics(string uri, Func<JsonNode, bool> isWanted)
    {
        JsonNode? report;
        while (reports.Reader.Count > 0 || !latest.TryGetValue(Uri.UnescapeDataString(uri), out report) || !isWanted(report))
        {
            var next = await reports.Reader.ReadAsync().AsTask().WaitAsync(Patience);
            latest[Uri.UnescapeDataString((string)next["uri"]!)] = next;
        }

        return report["diagnostics"]!.AsArray();
    }

    public Task<JsonArray> Diagnostics(string uri, int ofVersion) => Diagnostics(uri, report => (int?)report["version"] == ofVersion);

    public void Dispose() => rpc.Dispose();
}
