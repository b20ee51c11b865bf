using System.IO.Pipelines;
using System.Text.Json.Nodes;

namespace CropLang.LanguageServer.Tests.Client;

/// <summary>A folder, a server on it, and what an editor does with the two. In a text, <c>§</c> marks the cursor.</summary>
internal sealed class Editor : IDisposable
{
    public const string Model = "farm.crop";

    private static readonly object Capabilities = new
    {
        workspace = new { didChangeWatchedFiles = new { } },
        textDocument = new
        {
            synchronization = new { didSave = true },
            completion = new { completionItem = new { snippetSupport = true } },
            documentSymbol = new { hierarchicalDocumentSymbolSupport = true },
            rename = new { prepareSupport = true },
        },
    };

    // URIs must escape each of these. The server looks in the folder above too, so that is ours as well.
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("crop-").CreateSubdirectory("é #%41");
    private readonly Dictionary<string, string> open = [];
    private (string File, object Position) cursor;

    private Editor()
    {
        var (up, down) = (new Pipe(), new Pipe());
        Server = Task.Run(() => CropServer.RunAsync(up.Reader.AsStream(), down.Writer.AsStream()));
        Client = new LspClient(up.Writer.AsStream(), down.Reader.AsStream());
    }

    public LspClient Client { get; }

    public Task<bool> Server { get; }

    public JsonNode Offered { get; private set; } = null!;

    public static Task<Editor> Start(params (string Name, string Text)[] files) => Start(Capabilities, files);

    public static async Task<Editor> Start(object capabilities, params (string Name, string Text)[] files)
    {
        var editor = new Editor();
        foreach (var (name, text) in files)
            editor.Write(name, text);
        editor.Offered = await editor.Client.Initialize(editor.folder.FullName, capabilities);
        return editor;
    }

    /// <summary>Starts on a copy of an example and the files beside it.</summary>
    public static async Task<(Editor Editor, string Name, string Text)> StartOnExample(string example)
    {
        var editor = await Start();
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Repository.PathOf($"examples/{example}"))!))
            File.Copy(file, editor.PathOf(Path.GetFileName(file)));
        return (editor, Path.GetFileName(example), editor.TextOf(Path.GetFileName(example)));
    }

    public static (string Name, string Text)[] Example(string folder) =>
        [.. Directory.GetFiles(Repository.PathOf($"examples/{folder}")).Select(path => (Path.GetFileName(path), File.ReadAllText(path)))];

    public static int OffsetOf(string text, JsonNode position) => text.Split('\n').Take((int)position["line"]!).Sum(line => line.Length + 1) + (int)position["character"]!;

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string UriOf(string name) => LspClient.UriOf(PathOf(name));

    public string NameOf(string uri) => Path.GetRelativePath(folder.FullName, Uri.UnescapeDataString(new Uri(uri).AbsolutePath));

    public string TextOf(string name) => open.GetValueOrDefault(name) ?? File.ReadAllText(PathOf(name));

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    /// <summary>Opens a file with this text, or changes it to this, and waits for its diagnostics.</summary>
    public async Task<JsonArray> Type(string marked, string name = Model) => await Client.Diagnostics(UriOf(name), await Send(marked, name));

    public Task<int> Send(string marked, string name = Model)
    {
        var before = marked.Split('§')[0].Split('\n');
        cursor = (name, new { line = before.Length - 1, character = before[^1].Length });
        var isOpen = open.ContainsKey(name);
        var text = open[name] = marked.Replace("§", "", StringComparison.Ordinal);
        return isOpen ? Client.Change(UriOf(name), text) : Client.Open(UriOf(name), text, Path.GetExtension(name)[1..]);
    }

    /// <summary>Puts the cursor where a piece of a file, with <c>§</c> in it, says.</summary>
    public Task<JsonArray> PointAt(string piece, string name = Model)
    {
        var start = TextOf(name).IndexOf(piece.Replace("§", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.True(start >= 0, $"{name} has no '{piece}'.");
        return Type(TextOf(name).Insert(start + piece.IndexOf('§', StringComparison.Ordinal), "§"), name);
    }

    public Task Close(string name)
    {
        open.Remove(name);
        return Client.Notify("textDocument/didClose", new { textDocument = new { uri = UriOf(name) } });
    }

    public Task<JsonArray> Diagnostics(string name, int count) => Client.Diagnostics(UriOf(name), report => report["diagnostics"]!.AsArray().Count == count);

    /// <summary>Sends a request about the cursor, with all that any of them needs.</summary>
    public Task<JsonNode?> Ask(string feature, string newName = "renamed") => Client.Request($"textDocument/{feature}", new
    {
        textDocument = new { uri = UriOf(cursor.File) },
        position = cursor.Position,
        range = new { start = cursor.Position, end = cursor.Position },
        context = new { includeDeclaration = true, diagnostics = Array.Empty<object>(), triggerKind = 1 },
        options = new { tabSize = 2, insertSpaces = true },
        newName,
    });

    public async Task<List<JsonNode>> List(string feature) => await Ask(feature) switch
    {
        null => [],
        JsonArray items => [.. items.OfType<JsonNode>()],
        var one => [.. one["items"]?.AsArray().OfType<JsonNode>() ?? [one]],
    };

    public string Covered(JsonNode range, string name = Model) => TextOf(name)[OffsetOf(TextOf(name), range["start"]!)..OffsetOf(TextOf(name), range["end"]!)];

    /// <summary>A location as <c>file:line text</c>.</summary>
    public string Show(JsonNode location)
    {
        var name = NameOf((string)location["uri"]!);
        return $"{name}:{(int)location["range"]!["start"]!["line"]! + 1} {Covered(location["range"]!, name)}".TrimEnd();
    }

    public string Edited(IEnumerable<JsonNode?> edits, string name = Model) => edits
        .Select(edit => (Start: OffsetOf(TextOf(name), edit!["range"]!["start"]!), End: OffsetOf(TextOf(name), edit["range"]!["end"]!), Text: (string)edit["newText"]!))
        .OrderByDescending(edit => edit.Start).Aggregate(TextOf(name), (text, edit) => text[..edit.Start] + edit.Text + text[edit.End..]);

    /// <summary>The new text of each file that a workspace edit changes.</summary>
    public Dictionary<string, string> EditedFiles(JsonNode? edit) =>
        edit!["changes"]!.AsObject().ToDictionary(file => NameOf(file.Key), file => Edited(file.Value!.AsArray(), NameOf(file.Key)));

    public void Dispose()
    {
        Client.Dispose();
        folder.Parent!.Delete(recursive: true);
    }
}
