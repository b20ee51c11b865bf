using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using Attributes = System.Collections.Generic.IReadOnlyDictionary<string, CropLang.Compiler.Semantics.Deferred<CropLang.Compiler.Semantics.Expressions.Expression>>;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Finds attributes, and their texts, that are one slip away from others. Any word is a valid attribute, and a crop
/// without <c>family</c> matches no family, so nothing else would tell.
/// </summary>
internal static class Misspellings
{
    // Each of them is compared with all the others.
    private const int MostTexts = 200;

    public static IEnumerable<Diagnostic> Find(BoundModel model, Wording wording)
    {
        // A crop's duration and a plot's area are there even where they are not written, and then stand at its name.
        var crops = model.Crops.Select(crop => new Owner(crop.Name, crop.Attributes, name => name switch
        {
            "sow" => crop.SowingLocation.Start != crop.Location.Start,
            _ => crop.Attributes.TryGetValue(name, out var attribute) && attribute.Location != crop.Location,
        }));
        var plots = model.Plots.Select(plot => new Owner(plot.Name, plot.Attributes, name => plot.Attributes.TryGetValue(name, out var attribute) && attribute.Location != plot.Location));
        var trees = model.Trees.Select(tree => new Owner(tree.Name, tree.Attributes, tree.Attributes.ContainsKey));
        var written = new HashSet<Location>(crops.Concat(plots).Concat(trees).SelectMany(owner => owner.Attributes.Values).Select(attribute => attribute.Location));
        bool IsRead(string name) => wording.PlacesOf(name).Any(at => !written.Contains(at));

        string[] ofCrops = ["duration", "sow", .. model.RulesAndPreferences.OfType<Requirement>().Any(rule => rule.IsDemand) ? ["yield"] : Array.Empty<string>()];
        return Among([.. crops], ofCrops, IsRead, wording)
            .Concat(Among([.. plots], ["area", "history", "neighbours", .. model.States.Select(state => state.Name)], IsRead, wording))
            .Concat(Among([.. trees], ["where", "clearance"], IsRead, wording));
    }

    private static IEnumerable<Diagnostic> Among(List<Owner> owners, string[] builtIn, Func<string, bool> isRead, Wording wording)
    {
        var byName = owners.SelectMany(owner => owner.Attributes.Keys.Select(name => (name, owner))).ToLookup(pair => pair.name, pair => pair.owner);
        var read = builtIn.Union(byName.Select(group => group.Key).Where(isRead)).ToList();
        foreach (var group in byName)
        {
            if (read.Contains(group.Key))
            {
                foreach (var warning in Texts(group.Key, group))
                    yield return warning;
                continue;
            }

            // Who has both means both.
            var candidates = read.Union(byName.Where(other => other.Count() > group.Count()).Select(other => other.Key));
            if (candidates.FirstOrDefault(other => AreAlike(group.Key, other, shortest: 3) && !group.Any(owner => owner.Gives(other))) is { } meant)
            {
                foreach (var at in group.Select(owner => owner.Attributes[group.Key].Location).Distinct())
                    yield return LikelySlips.MisspeltAttribute(wording.IsOwn(at) || wording.IsImported(at) ? at : Heading(at, group.Key), group.Key, meant);
            }
        }
    }

    // A column of a table is one slip, however many cells it has.
    private static Location Heading(Location cell, string name) =>
        cell.Source.Text.IndexOf(name, StringComparison.OrdinalIgnoreCase) is >= 0 and var start ? new Location(cell.Source, start, name.Length) : new Location(cell.Source, 0, 0);

    private static IEnumerable<Diagnostic> Texts(string attribute, IEnumerable<Owner> owners)
    {
        var texts = owners.Select(owner => (Owner: owner.Name, Body: owner.Attributes[attribute].Value as Constant))
            .Where(use => use.Body?.Value.Kind == ValueKind.Text).GroupBy(use => use.Body!.Value.Name!).OrderByDescending(uses => uses.Count()).ToList();
        return from lone in texts.Count > MostTexts ? [] : texts
               where lone.Count() == 1
               let meant = texts.TakeWhile(other => other != lone).FirstOrDefault(other => AreAlike(lone.Key, other.Key, shortest: 4))
               where meant is not null
               select LikelySlips.MisspeltValue(lone.First().Body!.Location, lone.First().Owner, attribute, lone.Key, meant.Key);
    }

    private static bool AreAlike(string word, string other, int shortest)
    {
        var (a, b) = (word.ToUpperInvariant(), other.ToUpperInvariant());
        if (a == b)
            return word != other && a.Length > 1;
        return Math.Min(a.Length, b.Length) >= shortest && AreOneSlipApart(a, b) && Series(a) != Series(b);
    }

    // Between their common start and end lies one letter that is added, dropped or changed, or two that are swapped.
    private static bool AreOneSlipApart(string a, string b)
    {
        var (start, end, length) = (0, 0, Math.Min(a.Length, b.Length));
        while (start < length && a[start] == b[start])
            start++;
        while (start + end < length && a[a.Length - 1 - end] == b[b.Length - 1 - end])
            end++;
        return (a.Length - start - end, b.Length - start - end) is ( <= 1, <= 1) || (a.Length == b.Length && a.Length - start - end == 2 && (a[start], a[start + 1]) == (b[start + 1], b[start]));
    }

    // Words that differ in a number, or in a letter that stands alone, are of one series: yield and yield2, need_n and need_p.
    private static string Series(string word) => Regex.Replace(word, @"\d+|(?<!\p{L})\p{L}(?!\p{L})", "");

    /// <summary>A crop, plot or tree. <paramref name="Gives"/> says whether an attribute is written for it.</summary>
    private sealed record Owner(string Name, Attributes Attributes, Func<string, bool> Gives);
}
