using System.Text;
using System.Text.Unicode;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.JsonRpc;

namespace CropLang.LanguageServer.Features;

/// <summary>
/// Renames a name in every model and table that shares it, or refuses and says why. It never changes what a model
/// means.
/// </summary>
internal static class Rename
{
    private const int RequestFailed = -32803;

    /// <summary>The name under the cursor, if it is one that can be renamed.</summary>
    public static Occurrence Target(Cursor cursor)
    {
        var name = cursor.Name;
        if (name is null || name.Symbol.Kind == NameKind.Text)
            throw Refusal("Only a name that the model declares can be renamed.");
        if (name.Symbol.Kind == NameKind.Unknown)
            throw Refusal($"'{name.Word}' is not declared.");
        var isSetting = name.Symbol.Kind == NameKind.Attribute && Glossary.Settings.ContainsKey(name.Word);
        if (!name.Symbol.IsUsers || isSetting)
            throw Refusal($"'{name.Word}' has a built-in meaning.");
        if (name.Word == name.Symbol.Name)
            return name;
        throw Refusal($"'{name.Word}' is one of the plots '{name.Symbol.Name}': rename them where they are declared.");
    }

    public static IReadOnlyList<(Location At, string Text)> Changes(Cursor cursor, string typed, Workspace workspace)
    {
        var symbol = Target(cursor).Symbol;
        var renamed = symbol with { Name = Checked(typed) };
        if (renamed == symbol)
            return [];

        var models = ModelsSharing(symbol, cursor.Model, workspace);
        var places = models.SelectMany(model => model.Names.Of(symbol)).DistinctBy(Key).ToList();
        var keys = places.Select(Key).ToHashSet();
        foreach (var model in models)
            CheckMeaning(model.Names, symbol, renamed, keys);
        foreach (var file in places.GroupBy(place => place.Location.Source))
            CheckEditable(file, cursor.Model.Files);

        // A plot of a series keeps its number.
        string NewText(Occurrence place) => Spell(place, renamed.Name + place.Word[symbol.Name.Length..]);
        List<(Location At, string Text)> changes = [.. places.Select(place => (place.Location, NewText(place)))];
        var after = Applied(changes, cursor.Model.Files);
        foreach (var model in models)
        {
            var known = Errors(model.Path, model.Files).Select(Key).ToHashSet();
            if (Errors(model.Path, after).FirstOrDefault(error => !known.Contains(Key(error))) is { } error)
                throw Refusal($"That name would break {error.Location.Brief}: {error.Message}.");
        }

        return changes;
    }

    private static RpcErrorException Refusal(string reason) => new(RequestFailed, null!, reason);

    private static (string, int) Key(Occurrence occurrence) =>
        (Paths.Full(occurrence.Location.Source.Path), occurrence.Location.Start);

    private static (string, int, string) Key(Diagnostic error) => (error.Path, error.Line, error.Code);

    private static string Checked(string typed)
    {
        var name = typed.Trim().Trim('`').Trim();
        static bool IsBarred(char c) => char.IsControl(c) || char.IsSurrogate(c) || "`\"\\,;|\uFFFE".Contains(c);
        if (name.Length == 0 || !(char.IsLetter(name[0]) || name[0] == '_') || name.Any(IsBarred))
            throw Refusal("A name begins with a letter, and has no quote, backslash, comma, semicolon or bar in it.");
        return Glossary.IsBuiltIn(name) ? throw Refusal($"'{name}' has a built-in meaning.") : name.Composed();
    }

    // An edit to a shared file reaches every model that reads it, and from there perhaps further files.
    private static List<Analysis> ModelsSharing(Symbol symbol, Analysis first, Workspace workspace)
    {
        List<Analysis> models = [first];
        var seen = new HashSet<string>(Paths.Comparer);
        for (var i = 0; i < models.Count; i++)
        {
            var paths = models[i].Names.Of(symbol).Select(occurrence => occurrence.Location.Source.Path);
            foreach (var path in paths.Where(seen.Add))
            {
                var known = models.Select(model => model.Path);
                models.AddRange([.. workspace.ModelsOf(path).ExceptBy(known, model => model.Path, Paths.Comparer)]);
            }
        }

        return models;
    }

    private static void CheckMeaning(NameIndex names, Symbol symbol, Symbol renamed, HashSet<(string, int)> edited)
    {
        if (names.Gap is { } gap)
            throw Refusal($"Fix the error at {gap.Brief} first: the name may stand there too.");
        foreach (var other in names.Occurrences.Where(occurrence => occurrence.Symbol != symbol))
        {
            var isText = other.Symbol.Kind == NameKind.Text;
            if (edited.Contains(Key(other)))
            {
                throw Refusal(
                    $"Models that share {other.Location.Brief} mean different things by '{other.Word}' there.");
            }

            if (symbol.MatchesText && (isText || other.Symbol.MatchesText) && Matches(symbol, other))
            {
                throw Refusal($"'{other.Word}' also stands at {other.Location.Brief}, "
                    + $"where it may or may not mean the {symbol.Noun}. Change that first.");
            }

            if ((symbol.MatchesText || !isText) && (Matches(renamed, other) || other.Symbol.AnswersTo(renamed.Name)))
                throw Refusal($"'{other.Word}' is already used at {other.Location.Brief}.");
        }
    }

    // Tables match their keys and headings loosely.
    private static bool Matches(Symbol symbol, Occurrence other)
    {
        var isLoose = other.IsCell || (symbol.MatchesText && other.Symbol.MatchesText);
        return symbol.AnswersTo(other.Word) || (isLoose && LooseNames.Comparer.Equals(symbol.Name, other.Word));
    }

    // An editor writes text as UTF-8 unless it has been told otherwise, and cannot write into a workbook.
    private static void CheckEditable(IGrouping<SourceText, Occurrence> file, FileView files)
    {
        var isText = !file.Key.Path.EndsWith("json", StringComparison.OrdinalIgnoreCase)
            && files.Read(Paths.Full(file.Key.Path)) is var bytes && Utf8.IsValid(bytes) && !bytes.Contains<byte>(0);
        static bool IsSpeltOut(Occurrence place) =>
            LooseNames.Comparer.Equals(place.Location.Written.Trim('`', '"').Composed(), place.Word);
        if (file.FirstOrDefault(place => !isText || !IsSpeltOut(place)) is { } stuck)
        {
            throw Refusal($"'{stuck.Word}' also stands in {Path.GetFileName(file.Key.Path)}, "
                + "which cannot be edited safely from here. Only models and UTF-8 CSV files can.");
        }
    }

    private static string Spell(Occurrence place, string name) =>
        place.IsCell ? name : place.Location.Written.StartsWith('"') ? $"\"{name}\"" : TokenFile.Spell(name);

    private static FileView Applied(IEnumerable<(Location At, string Text)> changes, FileView files)
    {
        foreach (var file in changes.GroupBy(change => Paths.Full(change.At.Source.Path)))
        {
            var edited = new StringBuilder(file.First().At.Source.Text);
            foreach (var (at, text) in file.OrderByDescending(change => change.At.Start))
                edited.Remove(at.Start, at.Length).Insert(at.Start, text);
            files = files.With(file.Key, edited.ToString());
        }

        return files;
    }

    private static IEnumerable<Diagnostic> Errors(string model, FileView files)
    {
        var diagnostics = new DiagnosticBag();
        CropModel.Bind(model, files.Options, diagnostics);
        return diagnostics.Sorted().Where(diagnostic => diagnostic.Severity == Severity.Error);
    }
}
