using System.Text;
using System.Text.Json;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>A JSON value that knows where it stands, so that a fault in a plan or a map is shown at its line.</summary>
internal sealed record LocatedJson(Location Location, object? Content, Func<Location, string, Diagnostic> Fault)
{
    private const int MaxValues = 3_000_000;
    private const double IntegerLimit = 1e9;

    /// <summary><paramref name="fault"/> words a problem for the kind of file at hand.</summary>
    public static LocatedJson Parse(SourceText source, Func<Location, string, Diagnostic> fault)
    {
        var bytes = Encoding.UTF8.GetBytes(source.Text);
        var options = new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        var reader = new Utf8JsonReader(bytes, options);
        var cursor = new Cursor(source, bytes, fault);
        try
        {
            reader.Read();
            var root = ReadValue(ref reader, cursor);
            reader.Read();
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            var json = error as JsonException;
            var line = source.LineAt(source.StartOf((int)(json?.LineNumber ?? 0)));
            var column = (int)(json?.BytePositionInLine ?? 0);
            var at = new Location(source, source.StartOf(line) + Math.Min(column, source.Line(line).Length), 1);
            throw new ModelException(fault(at, "this is not valid JSON"));
        }
    }

    public ModelException Error(string problem) => new(Fault(Location, problem));

    public IReadOnlyDictionary<string, LocatedJson> AsObject() =>
        Content as Dictionary<string, LocatedJson> ?? throw Error("expected an object in { }");

    public IReadOnlyList<LocatedJson> AsArray() =>
        Content as List<LocatedJson> ?? throw Error("expected a list in [ ]");

    public string AsText() => Content as string ?? throw Error("expected a name in quotes");

    public int AsInteger() =>
        Content is double number && Math.Floor(number) == number && Math.Abs(number) < IntegerLimit
            ? (int)number
            : throw Error("expected a whole number");

    public LocatedJson? Optional(string key) =>
        AsObject().TryGetValue(key, out var value) && value.Content is not null ? value : null;

    public LocatedJson Required(string key) => Optional(key) ?? throw Error($"this object has no \"{key}\"");

    private static LocatedJson ReadValue(ref Utf8JsonReader reader, Cursor cursor)
    {
        var quotes = reader.TokenType == JsonTokenType.String ? 2 : 0;
        var at = cursor.At(reader.TokenStartIndex, reader.ValueSpan.Length + quotes);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var members = new Dictionary<string, LocatedJson>();
                while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
                {
                    var key = reader.GetString()!.Composed();
                    reader.Read();
                    var value = ReadValue(ref reader, cursor);
                    if (members.ContainsKey(key))
                        throw value.Error($"\"{key}\" is given twice");
                    members.Add(key, value);
                }

                return cursor.Value(at, members);
            case JsonTokenType.StartArray:
                var items = new List<LocatedJson>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader, cursor));
                return cursor.Value(at, items);
            case JsonTokenType.String:
                return cursor.Value(at, reader.GetString()!.Composed());
            case JsonTokenType.Number:
                return cursor.Value(at, reader.TryGetDouble(out var number) ? number : double.NaN);
            default:
                return cursor.Value(at, reader.TokenType == JsonTokenType.Null ? null : reader.GetBoolean());
        }
    }

    // Turns the reader's ever-growing byte offsets into offsets in the text.
    private sealed class Cursor(SourceText source, byte[] bytes, Func<Location, string, Diagnostic> fault)
    {
        private int values;
        private int passedBytes;
        private int passedChars;

        public LocatedJson Value(Location at, object? content)
        {
            values++;
            if (values <= MaxValues)
                return new LocatedJson(at, content, fault);
            throw new ModelException(
                SizeErrors.TooLarge(at, "JSON values", MaxValues, "simplify the outlines, or use fewer plots"));
        }

        public Location At(long offset, int length)
        {
            passedChars += Encoding.UTF8.GetCharCount(bytes, passedBytes, (int)offset - passedBytes);
            passedBytes = (int)offset;
            return new Location(source, passedChars, Encoding.UTF8.GetCharCount(bytes, passedBytes, length));
        }
    }
}
