using System.CommandLine;
using System.IO.Enumeration;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Checking;

/// <summary>The files that the <c>PATH…</c> of a command stand for.</summary>
internal static class ModelFiles
{
    public static Argument<string[]> Argument() => ModelInput.RejectingOptions(new Argument<string[]>("PATH")
    {
        Description = ".crop files, or folders to search for them",
        Arity = ArgumentArity.OneOrMore,
    });

    /// <summary>Each file once. A folder without any model is a slip that must not pass for success.</summary>
    public static IReadOnlyList<string> At(IEnumerable<string> paths)
    {
        static IReadOnlyList<string> FilesAt(string path) =>
            !Directory.Exists(path) ? [path]
            : Under(path) is { Count: > 0 } found ? found
            : throw new ExitException(ExitCode.BadInput, $"there is no .crop file in '{path}'");
        return [.. paths.SelectMany(FilesAt).DistinctBy(Identity)];
    }

    /// <summary>Hidden folders and links to folders are not entered.</summary>
    public static IReadOnlyList<string> Under(string folder, bool recurses = true)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = recurses };
        var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && entry.FileName.EndsWith(".crop", StringComparison.OrdinalIgnoreCase),
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        return [.. files.Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// A path as CI systems want it: from the working folder if it lies within, and with forward slashes.
    /// </summary>
    public static string FromHere(string path)
    {
        var full = Identity(path);
        var relative = Path.IsPathFullyQualified(full) ? Path.GetRelativePath(".", full) : full;
        var isOutside = relative.StartsWith(".." + Path.DirectorySeparatorChar, StringComparison.Ordinal);
        return (isOutside ? full : relative).Replace(Path.DirectorySeparatorChar, '/');
    }

    /// <summary>The same for every spelling of a path.</summary>
    public static string Identity(string path) => path.Length == 0 ? path : Path.GetFullPath(path.Replace('\0', ' '));
}
