using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>Tells how much of a field has stayed as it was.</summary>
internal sealed class Likeness(Field field)
{
    private Sowing[][] before = [];

    /// <summary>
    /// The share of the plantings that have stayed on their plot, and near their time, since the last call.
    /// </summary>
    public double Measure()
    {
        var all = 0;
        var stayed = 0;
        foreach (var (bed, sowings) in field.Beds.Zip(before))
        {
            WorkClock.Spend(Effort.Item + (Effort.Number * sowings.Length * bed.Count));
            all += sowings.Length;
            stayed += sowings.Count(sowing => HasNear(bed, sowing));
        }

        before = [.. field.Beds.Select(bed => bed.Sowings.ToArray())];
        return all == 0 ? 1 : (double)stayed / all;
    }

    private static bool HasNear(Bed bed, Sowing sowing)
    {
        foreach (var own in bed.Sowings)
        {
            var duration = bed.Table!.Tracer.Durations[own.Crop];
            if (own.Crop == sowing.Crop && 2 * Math.Abs(own.Start - sowing.Start) <= duration)
                return true;
        }

        return false;
    }
}
