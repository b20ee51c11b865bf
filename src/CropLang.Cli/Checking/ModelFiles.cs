using System.CommandLine;
using CropLang.Cli.Commands;

namespace CropLang.Cli.Checking;

/// <summary>The files that the <c>PATH…</c> of a command stand for.</summary>
internal static class ModelFiles
{
    public static Argument<string[]> Argument() =>
        ModelInput.RejectingOptions(new Argument<string[]>("PATH") { Description = ".crop files, or folders to search for them", Arity = ArgumentArity.OneOrMore });

    /// <summary>Each file once. A folder without any model is a slip that must not pass for success.</summary>
    public static IReadOnlyList<string> At(IEnumerable<string> paths) =>
    [
        .. paths.SelectMany(path => !Directory.Exists(path) ? [path]
            : Under(path) is { Count: > 0 } found ? found
            : throw new ExitException(ExitCode.BadInput, $"there is no .crop file in '{path}'")).DistinctBy(Identity),
    ];

    /// <summary>Hidden folders and links to folders are not entered.</summary>
    public static IReadOnlyList<string> Under(string folder) =>
    [
        .. new System.IO.Enumeration.FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = true })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && entry.FileName.EndsWith(".crop", StringComparison.OrdinalIgnoreCase),
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }.Order(StringComparer.Ordinal),
    ];

    /// <summary>The same for every spelling of a path.</summary>
    public static string Identity(string path) => path.Length == 0 || path.Contains('\0', StringComparison.Ordinal) ? path : Path.GetFullPath(path);
}
