using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Warnings;

/// <summary>Finds the durations that grow by more than half when they are rounded up to whole periods.</summary>
internal static class RoundedDurations
{
    private const double FarUp = 1.5;

    public static IEnumerable<Diagnostic> Find(BoundModel model)
    {
        var calendar = model.Calendar;
        var rounded = model.Roundings.Select(rounding => (rounding.At, rounding.Written));
        foreach (var (at, written) in rounded.Concat(Waits(model)))
        {
            var exact = written.Periods + (written.InDays(calendar.DaysInYear) / (calendar.DaysInPeriod ?? 1));
            var periods = calendar.PeriodsIn(written, at);
            if (periods >= 1 && periods > (FarUp * exact) + Numbers.Epsilon)
                yield return LikelySlips.RoundedFarUp(at, Numbers.Plain(Math.Round(exact, 2)), (int)periods);
        }
    }

    private static IEnumerable<(Location At, Duration Written)> Waits(BoundModel model) =>
        from wait in model.RulesAndPreferences.OfType<WaitRule>()
        from pairing in wait.Pairings
        where pairing.To.Members.Count > 0
        from crop in pairing.From.Members
        let place = new Place(model) { Crop = crop, Plot = model.Plots[0] }
        select (wait.Duration.Location, wait.Duration.Evaluate(place).AsDuration()!);
}
