using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Warnings;

/// <summary>Finds the crops that lie on no rotation of any plot.</summary>
internal static class UnsownCrops
{
    public static IEnumerable<Diagnostic> Find(BoundModel model, LoweredModel lowered, Wording wording)
    {
        var isSown = new bool[model.Crops.Count];
        foreach (var plots in lowered.Classes)
        {
            for (var move = 0; move < plots.Graph.Moves.Length; move++)
                isSown[plots.Graph.Moves[move].Crop] |= !double.IsInfinity(plots.Costs[move]);
        }

        var unsown = model.Crops.Where(crop => !crop.IsFallow && !isSown[crop.Index]);
        foreach (var crop in unsown.Where(crop => !IsLeftOutOnPurpose(crop, model, wording)))
        {
            var calendar = model.Calendar;
            var first = Enumerable.Range(1, calendar.Periods).FirstOrDefault(crop.CanBeSownIn);
            var duration = crop.Attributes["duration"].Location;
            if (first == 0)
            {
                yield return LikelySlips.NeverSown(
                    crop.SowingLocation,
                    crop.Name,
                    "no period begins in its sowing time",
                    "a period belongs to the month in which it begins; check the calendar's 'starts' and 'step'");
            }
            else if (calendar.Horizon != Horizon.Open && crop.Duration > calendar.Periods)
            {
                yield return LikelySlips.NeverSown(
                    duration,
                    crop.Name,
                    $"it takes {crop.Duration} periods, and the calendar has {calendar.Periods}",
                    "a duration without a unit counts periods; give it one, or lengthen the calendar");
            }
            else if (calendar.Horizon == Horizon.Closed && first + crop.Duration - 1 > calendar.Periods)
            {
                yield return LikelySlips.NeverSown(
                    crop.SowingLocation,
                    crop.Name,
                    $"sown in period {first}, it would end after the last period",
                    "lengthen the calendar, or make it 'open' or 'cyclic'");
            }
            else if (isSown.Contains(true))
            {
                // Where no plot has any rotation, this crop is not what is wrong.
                yield return LikelySlips.NeverSown(
                    crop.Location,
                    crop.Name,
                    "the rules leave it no place in any rotation",
                    "look at the forbid, wait and include rules and the states; "
                        + $"if this is meant, write: forbid {crop.Name}");
            }
        }
    }

    // A library offers more crops than a farm grows, and a plain forbid, or one with a switch, says that a crop is out.
    private static bool IsLeftOutOnPurpose(Crop crop, BoundModel model, Wording wording)
    {
        var isOnlyOffered = wording.IsImported(crop.Location) && !wording.PlacesOf(crop.Name).Any(wording.IsOwn);
        return isOnlyOffered || model.Rules
            .OfType<ForbidRule>()
            .Where(rule => rule.Crops.Contains(crop))
            .Any(rule => rule.Condition is Constant { Value.Number: not 0 } || wording.ReadsParameter(rule.Location));
    }
}
