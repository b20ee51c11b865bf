using CropLang.Compiler.Names;
using CropLang.LanguageServer.Reading;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>Finds names by the server's full paths, which need not be spelt as the compiler's are.</summary>
internal static class NamesByFile
{
    public static IEnumerable<Occurrence> In(this NameIndex names, string path)
    {
        var sources = names.Occurrences.Select(name => name.Location.Source).Distinct()
            .Where(source => Paths.AreSame(source.Path, path)).ToHashSet();
        return names.Occurrences.Where(name => sources.Contains(name.Location.Source));
    }

    public static Occurrence? At(this NameIndex names, string path, int offset) =>
        names.In(path).Where(name => name.Location.Touches(offset)).MaxBy(name => name.Location.Start);
}
