using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Data;

/// <summary>The one place where models, tables, maps and plans are read.</summary>
internal static class TextFiles
{
    public const int MaxBytes = 64_000_000;

    /// <summary>A model costs far more to parse than data of the same size.</summary>
    public const int MaxModelBytes = 4_000_000;

    /// <summary>Reads and decodes a file. A failure is reported at <paramref name="namedAt"/>.</summary>
    public static SourceText Read(
        string path, Location namedAt, Func<string, byte[]> readBytes, int limit = MaxBytes) =>
        TextEncodings.Decode(path, ReadBytes(path, namedAt, readBytes, limit));

    public static byte[] ReadBytes(string path, Location namedAt, Func<string, byte[]> readBytes, int limit = MaxBytes)
    {
        try
        {
            var bytes = readBytes(path);
            if (bytes.Length > limit)
                throw new ModelException(SizeErrors.FileTooLarge(namedAt, path, limit));
            return bytes;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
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

    /// <summary>
    /// Reads from disk, even a file that a spreadsheet holds open, and stops just past <see cref="MaxBytes"/>.
    /// </summary>
    public static byte[] FromDisk(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (bytes.Length <= MaxBytes && file.Read(buffer, 0, buffer.Length) is > 0 and var count)
            bytes.Write(buffer, 0, count);
        return bytes.ToArray();
    }

    /// <summary>
    /// The path that <paramref name="relative"/> means when the file <paramref name="from"/> names it.
    /// </summary>
    public static string Resolve(string from, string relative)
    {
        var folder = from.Substring(0, from.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1);
        var path = relative.Replace('\\', '/');
        var isRooted = path.StartsWith("/", StringComparison.Ordinal) || (path.Length > 1 && path[1] == ':');
        return isRooted ? path : folder + path;
    }
}
