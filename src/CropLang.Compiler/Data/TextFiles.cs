using System.Text;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>The one place where models, tables and plans are read and decoded.</summary>
internal static class TextFiles
{
    /// <summary>Reads a file. A failure is reported at <paramref name="namedAt"/>.</summary>
    public static SourceText Read(string path, Location namedAt, Func<string, byte[]> readBytes)
    {
        try
        {
            return Decode(path, readBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            var reason = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission is denied",
                IOException => error.Message.TrimEnd('.'),
                _ => "that is no valid path",
            };
            throw new ModelException(FileErrors.Unreadable(namedAt, path, reason));
        }
    }

    /// <summary>The path that <paramref name="relative"/> means when the file <paramref name="from"/> names it.</summary>
    public static string Resolve(string from, string relative)
    {
        var folder = from.Substring(0, from.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1);
        var path = relative.Replace('\\', '/');
        var isRooted = path.StartsWith("/", StringComparison.Ordinal) || (path.Length > 1 && path[1] == ':');
        return isRooted ? path : folder + path;
    }

    private static SourceText Decode(string path, byte[] bytes)
    {
        var (encoding, markLength) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };

        // Ctrl-Z ends a file that old Windows tools have joined.
        var source = new SourceText(path, encoding.GetString(bytes, markLength, bytes.Length - markLength).TrimEnd('\u001A'));
        var undecoded = source.Text.IndexOfAny(['\uFFFD', '\uFFFE', '\0']);
        return undecoded < 0 ? source : throw new ModelException(FileErrors.NotText(new Location(source, undecoded, 1)));
    }
}
