using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Finds attributes, and their texts, that are one slip away from others. Any word is a valid attribute, and a crop
/// without <c>family</c> matches no family, so nothing else would tell.
/// </summary>
internal static class Misspellings
{
    // Each of them is compared with all the others.
    private const int MostTexts = 200;

    // Shorter words are often one slip apart by chance.
    private const int ShortestName = 3;
    private const int ShortestText = 4;

    public static IEnumerable<Diagnostic> Find(BoundModel model, Wording wording)
    {
        // A crop's duration and a plot's area are there even where they are not written, and then stand at its name.
        var crops = model.Crops.Select(crop => new Owner(crop.Name, crop.Attributes, name => name switch
        {
            "sow" => crop.SowingLocation.Start != crop.Location.Start,
            _ => crop.Attributes.TryGetValue(name, out var attribute) && attribute.Location != crop.Location,
        }));
        var plots = model.Plots.Select(plot => new Owner(plot.Name, plot.Attributes, name =>
            plot.Attributes.TryGetValue(name, out var attribute) && attribute.Location != plot.Location));
        var trees = model.Trees.Select(tree => new Owner(tree.Name, tree.Attributes, tree.Attributes.ContainsKey));
        var written = new HashSet<Location>(crops.Concat(plots).Concat(trees)
            .SelectMany(owner => owner.Attributes.Values)
            .Select(attribute => attribute.Location));
        bool IsRead(string name) => wording.PlacesOf(name).Any(at => !written.Contains(at));

        var hasDemand = model.RulesAndPreferences.OfType<Requirement>().Any(rule => rule.IsDemand);
        string[] ofCrops = hasDemand ? ["duration", "sow", "yield"] : ["duration", "sow"];
        string[] ofPlots = ["area", "history", "neighbours", .. model.States.Select(state => state.Name)];
        return Among([.. crops], ofCrops, IsRead, wording)
            .Concat(Among([.. plots], ofPlots, IsRead, wording))
            .Concat(Among([.. trees], ["where", "clearance"], IsRead, wording));
    }

    private static IEnumerable<Diagnostic> Among(
        List<Owner> owners, string[] builtIn, Func<string, bool> isRead, Wording wording)
    {
        var byName = owners
            .SelectMany(owner => owner.Attributes.Keys.Select(name => (name, owner)))
            .ToLookup(pair => pair.name, pair => pair.owner);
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
            bool CouldBeMeant(string other) =>
                AreAlike(group.Key, other, ShortestName) && !group.Any(owner => owner.Gives(other));
            var commoner = byName.Where(other => other.Count() > group.Count()).Select(other => other.Key);
            if (read.Union(commoner).FirstOrDefault(CouldBeMeant) is not { } meant)
                continue;
            foreach (var at in group.Select(owner => owner.Attributes[group.Key].Location).Distinct())
            {
                var shownAt = wording.IsOwn(at) || wording.IsImported(at) ? at : Heading(at, group.Key);
                yield return LikelySlips.MisspeltAttribute(shownAt, group.Key, meant);
            }
        }
    }

    // A column of a table is one slip, however many cells it has.
    private static Location Heading(Location cell, string name) =>
        cell.Source.Text.IndexOf(name, StringComparison.OrdinalIgnoreCase) is >= 0 and var start
            ? new Location(cell.Source, start, name.Length)
            : new Location(cell.Source, 0, 0);

    private static IEnumerable<Diagnostic> Texts(string attribute, IEnumerable<Owner> owners)
    {
        var texts = owners
            .Select(owner => (Owner: owner.Name, Body: owner.Attributes[attribute].Value as Constant))
            .Where(use => use.Body?.Value.Kind == ValueKind.Text)
            .GroupBy(use => use.Body!.Value.Name!)
            .OrderByDescending(uses => uses.Count())
            .ToList();
        return from lone in texts.Count > MostTexts ? [] : texts
               where lone.Count() == 1
               let earlier = texts.TakeWhile(other => other != lone)
               let meant = earlier.FirstOrDefault(other => AreAlike(lone.Key, other.Key, ShortestText))
               where meant is not null
               let use = lone.First()
               select LikelySlips.MisspeltValue(use.Body!.Location, use.Owner, attribute, lone.Key, meant.Key);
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
        var (restOfA, restOfB) = (a.Length - start - end, b.Length - start - end);
        var isSwap = restOfA == 2 && restOfB == 2 && a[start] == b[start + 1] && a[start + 1] == b[start];
        return (restOfA <= 1 && restOfB <= 1) || isSwap;
    }

    // Words that differ in a number, or in a letter that stands alone, are of one series:
    // yield and yield2, need_n and need_p.
    private static string Series(string word) => Regex.Replace(word, @"\d+|(?<!\p{L})\p{L}(?!\p{L})", "");

    /// <summary>A crop, plot or tree. <paramref name="Gives"/> says whether an attribute is written for it.</summary>
    private sealed record Owner(
        string Name, IReadOnlyDictionary<string, Deferred<Expression>> Attributes, Func<string, bool> Gives);
}
