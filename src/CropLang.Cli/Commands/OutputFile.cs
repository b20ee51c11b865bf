using System.CommandLine;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

/// <summary>The files that <c>-o</c> names.</summary>
internal static class OutputFile
{
    /// <summary>Checks the paths while parsing, so that a slip is found before the work and not after.</summary>
    public static Option<T> Option<T>(string description, params string[] extensions)
    {
        var option = new Option<T>("--output", "-o")
        {
            Description = $"{description} ({string.Join(", ", extensions)})",
            HelpName = "FILE",
        };
        option.Validators.Add(result =>
        {
            foreach (var path in result.Tokens.Select(token => token.Value))
            {
                if (!extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
                    result.AddError($"Cannot write '{path}': its name must end in {string.Join(" or ", extensions)}.");
                else if (Directory.Exists(path))
                    result.AddError($"Cannot write '{path}': it is a folder.");
                else if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
                    result.AddError($"Cannot write '{path}': its folder does not exist.");
            }
        });
        return option;
    }

    /// <summary>
    /// Saves a result to every path.
    /// <paramref name="shortfall"/> says why it is not worth an earlier one, which is then kept.
    /// </summary>
    public static bool TrySave(
        IEnumerable<string> paths, Func<string, string> textFor, string? shortfall, CommandConsole console)
    {
        var areSaved = true;
        foreach (var path in paths)
        {
            if (shortfall is not null && File.Exists(path))
                console.Error.WriteLine($"crop: {shortfall}, so '{path}' is left as it was");
            else
                areSaved &= TryReplace(path, temporary => File.WriteAllText(temporary, textFor(path)), console);
        }

        return areSaved;
    }

    /// <summary>The full path of a file, or of the one that it links to.</summary>
    public static string TargetOf(string path)
    {
        var full = Path.GetFullPath(path);
        var linked = File.Exists(path) ? File.ResolveLinkTarget(full, returnFinalTarget: true) : null;
        return linked?.FullName ?? full;
    }

    /// <summary>
    /// Replaces a file whole or not at all: <paramref name="write"/> fills a temporary file of the same kind beside it.
    /// </summary>
    public static bool TryReplace(string path, Action<string> write, CommandConsole console)
    {
        var target = TargetOf(path);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var temporary = Path.Combine(Path.GetDirectoryName(target)!, $".crop-{Guid.NewGuid():N}{extension}");
        try
        {
            // Moving would replace even a file that is protected against writing.
            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
                throw new UnauthorizedAccessException("it is read-only");
            write(temporary);

            // Some file systems report a full disk only now,
            // and a crash must not leave the new name on unwritten blocks.
            using (var written = new FileStream(temporary, FileMode.Open, FileAccess.Write))
                written.Flush(flushToDisk: true);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            File.Move(temporary, target, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || IsSizeLimit(error))
        {
            var reason = error.Message.Replace(temporary, path, StringComparison.Ordinal);
            console.Error.WriteLine($"crop: cannot write '{path}': {reason}");
            return false;
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    // This is how .NET reports a limit on the size of files.
    private static bool IsSizeLimit(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };
}
