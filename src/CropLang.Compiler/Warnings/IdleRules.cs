using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Finds the rules about rotations and neighbours that no plan can break, and rules that are written twice.
/// </summary>
internal static class IdleRules
{
    private const string SetHint = "check the condition of the group, or the attribute after 'same'";

    public static IEnumerable<Diagnostic> Find(BoundModel model, Situations situations, Wording wording)
    {
        foreach (var rule in model.RulesAndPreferences.Where(rule => wording.IsOwnAndFixed(rule.Location)))
        {
            if (WhyIdle(rule, model, situations) is var (reason, hint))
                yield return LikelySlips.IdleRule(rule.Location, reason, hint);
        }

        var byText = model.Rules
            .Select(rule => rule.Location)
            .Where(wording.IsOwn)
            .GroupBy(at => at.Source.Text.Substring(at.Start, at.Length));
        foreach (var twins in byText)
        {
            foreach (var repeated in twins.Skip(1))
            {
                yield return LikelySlips.IdleRule(
                    repeated,
                    $"line {twins.First().Line} says the same",
                    "remove it, or change what was meant to differ");
            }
        }
    }

    private static (string Reason, string Hint)? WhyIdle(Rule rule, BoundModel model, Situations situations)
    {
        bool NeverHolds(ForbidRule forbid) =>
            situations.Never(forbid.Condition.Truth, forbid.Crops.Members, [forbid.Condition]);
        bool NeverWaits(WaitRule wait) => situations.Never(
            place => wait.PeriodsAfter(place.Crop!, place.Plot ?? model.Plots[0], model) > 0,
            [.. wait.Pairings.SelectMany(pairing => pairing.From.Members)],
            [wait.Duration]);

        return rule switch
        {
            ForbidRule { Crops.Members.Count: 0 } => ("its set has no crop", SetHint),
            ForbidRule forbid when NeverHolds(forbid) => (
                "its condition never holds where these crops can be sown",
                "check its values against the data: text must match letter for letter"),
            WaitRule wait when AreEmpty(wait.Pairings) => ("it pairs no crops", SetHint),
            WaitRule wait when NeverWaits(wait) =>
                ("it waits for no time", "'wait 1' leaves one period between two plantings"),
            SeparateRule separate when AreEmpty(separate.Pairings) => ("it pairs no crops", SetHint),
            SeparateRule when model.Facts.All(plot => plot.Neighbours.Count == 0) =>
                ("no plot has a neighbour", "say which plots touch, with 'adjacent', a grid or a 'neighbours' column"),
            IncludeFallowRule { Periods: 0 } =>
                ("it asks for no time", "give the fallow a length, as in: include fallow for 1 month"),
            IncludeRule include when include.Crops.Members.Count == model.Crops.Count => (
                "every rotation has one of these",
                "one member of the set is enough; write an include for each that must be there"),
            _ => null,
        };
    }

    private static bool AreEmpty(IReadOnlyList<CropPairing> pairings) =>
        pairings.All(pairing => pairing.From.Members.Count == 0 || pairing.To.Members.Count == 0);
}
