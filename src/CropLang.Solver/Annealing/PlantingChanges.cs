using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>
/// Draws the changes to the crops of a <see cref="Field"/>. Each gives false if it has come to nothing.
/// </summary>
internal sealed class PlantingChanges(Problem problem, Field field, Dice dice)
{
    private const int MostShift = 2;

    // One partner in so many is a neighbour: those can swap what neither could take from a third plot.
    private const int NeighbourOneIn = 3;

    // One exchange in so many is of whole rotations.
    private const int WholeOneIn = 4;

    // So many plots are searched for a planting in a row.
    private const int MostLooks = 16;

    private readonly RowSowings sowingsOf = new(problem);
    private readonly Bed[] beds = field.Beds;
    private readonly int periods = problem.Model.Periods;
    private readonly bool isCyclic = problem.Model.IsCyclic;
    private readonly Sowing[] going = new Sowing[problem.Model.Periods];
    private readonly Sowing[] coming = new Sowing[problem.Model.Periods];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(ChangeKind kind)
    {
        var bed = beds[dice.Next(beds.Length)];
        if (bed.Table is not { Tracer.Sowings: [_, ..] all })
            return false;
        if (kind == ChangeKind.Insert)
            return Insert(bed, all[dice.Next(all.Length)]);
        return bed.Count > 0 && Change(kind, bed, dice.Next(bed.Count));
    }

    /// <summary>A change to a planting that has a term in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool DrawFor(int row, ChangeKind kind)
    {
        if (!sowingsOf.HasAny(row))
            return false;
        if (kind == ChangeKind.Insert)
            return Insert(beds[dice.Next(beds.Length)], sowingsOf.Draw(row, dice));
        for (var looks = 0; looks < MostLooks; looks++)
        {
            var bed = beds[dice.Next(beds.Length)];
            for (var i = 0; i < bed.Count; i++)
            {
                if (sowingsOf.Has(row, bed.Sowings[i]))
                    return Change(kind, bed, i);
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Change(ChangeKind kind, Bed bed, int place)
    {
        switch (kind)
        {
            case ChangeKind.Remove:
                field.Uproot(bed, place);
                return true;
            case ChangeKind.Shift:
                return Shift(bed, place);
            case ChangeKind.Replace:
                return Replace(bed, place);
            case ChangeKind.Transfer:
                return Exchange(bed, bed.Sowings[place].Start, length: 1);
            case ChangeKind.Exchange:
                var length = dice.Next(WholeOneIn) == 0 ? periods : 1 + dice.Next(periods);
                return Exchange(bed, bed.Sowings[place].Start, length);
            case ChangeKind.Reorder:
                return Reorder(bed, place, dice.Next(bed.Count));
            default:
                return Relocate(bed, place);
        }
    }

    // -1 beyond the horizon.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InHorizon(int period)
    {
        if ((uint)period < periods)
            return period;
        return isCyclic ? ((period % periods) + periods) % periods : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Insert(Bed bed, Sowing sowing) => !bed.Has(sowing) && field.Sow(bed, sowing);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shift(Bed bed, int place)
    {
        var by = dice.Next(2 * MostShift) - MostShift;
        by += by >= 0 ? 1 : 0;
        var spacing = bed.Table!.Spacing;
        var count = 0;
        var sowing = bed.Sowings[place];
        field.Uproot(bed, place);
        while (true)
        {
            var start = InHorizon(sowing.Start + by);
            var shifted = new Sowing(sowing.Crop, start);
            if (start < 0 || bed.Table.Tracer.MoveOf(shifted) == Tracer.NoMove)
                break;
            going[count] = shifted;
            count++;

            place = 0;
            while (place < bed.Count && !spacing.Clash(shifted, bed.Sowings[place]))
                place++;
            if (place == bed.Count)
                break;
            sowing = bed.Sowings[place];
            field.Uproot(bed, place);
        }

        for (var i = count - 1; i >= 0; i--)
            field.Sow(bed, going[i]);
        return count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Replace(Bed bed, int place)
    {
        var tracer = bed.Table!.Tracer;
        var old = bed.Sowings[place];
        var options = tracer.SowingsAt(old.Start);
        var crop = options[dice.Next(options.Length)].Crop;
        var keepsEnd = dice.Next(2) == 0;
        var start = keepsEnd ? InHorizon(old.Start + tracer.Durations[old.Crop] - tracer.Durations[crop]) : old.Start;
        if (crop == old.Crop || start < 0)
            return false;
        field.Uproot(bed, place);
        return field.Sow(bed, new Sowing(crop, start));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reorder(Bed bed, int place, int otherPlace)
    {
        if (place == otherPlace)
            return false;
        var early = bed.Sowings[Math.Min(place, otherPlace)];
        var late = bed.Sowings[Math.Max(place, otherPlace)];
        field.Uproot(bed, Math.Max(place, otherPlace));
        field.Uproot(bed, Math.Min(place, otherPlace));
        var durations = bed.Table!.Tracer.Durations;
        var start = InHorizon(late.Start + (dice.Next(2) * (durations[late.Crop] - durations[early.Crop])));
        return start >= 0
            && field.Sow(bed, new Sowing(late.Crop, early.Start))
            && field.Sow(bed, new Sowing(early.Crop, start));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Relocate(Bed bed, int place)
    {
        var sowing = bed.Sowings[place];
        var start = InHorizon(sowing.Start + dice.Next((2 * MostShift) + 1) - MostShift);
        field.Uproot(bed, place);
        return start >= 0 && field.Sow(PartnerOf(bed), new Sowing(sowing.Crop, start));
    }

    // The partner gives up what it sows in the window, and what else is in the way of the plantings that it takes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Exchange(Bed bed, int first, int length)
    {
        var partner = PartnerOf(bed);
        if (partner == bed || partner.Table is null)
            return false;

        var goingCount = 0;
        for (var place = bed.Count - 1; place >= 0; place--)
        {
            if (!IsWithin(bed.Sowings[place], first, length))
                continue;
            going[goingCount] = bed.Sowings[place];
            goingCount++;
            field.Uproot(bed, place);
        }

        var comingCount = 0;
        for (var place = partner.Count - 1; place >= 0; place--)
        {
            var sowing = partner.Sowings[place];
            var gives = IsWithin(sowing, first, length);
            for (var i = 0; i < goingCount && !gives; i++)
                gives = partner.Table.Spacing.Clash(going[i], sowing);
            if (!gives)
                continue;
            coming[comingCount] = sowing;
            comingCount++;
            field.Uproot(partner, place);
        }

        if (goingCount == 1 && comingCount == 1 && going[0].Code == coming[0].Code)
            return false;
        for (var i = 0; i < comingCount; i++)
            field.Sow(bed, coming[i]);
        for (var i = 0; i < goingCount; i++)
            field.Sow(partner, going[i]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithin(Sowing sowing, int first, int length)
    {
        var offset = sowing.Start - first;
        return offset + (offset < 0 ? periods : 0) < length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bed PartnerOf(Bed bed) => bed.Neighbours.Length > 0 && dice.Next(NeighbourOneIn) == 0
        ? bed.Neighbours[dice.Next(bed.Neighbours.Length)].Bed
        : beds[dice.Next(beds.Length)];
}
