using System.Numerics;
using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>
/// Fills the holes that a change has left with about the best plantings that fit. A hole costs far more than annealing
/// tolerates, so without this no change could uproot more than it sows.
/// </summary>
internal sealed class Refill(Problem problem, Field field, Dice dice)
{
    private const int None = -1;

    // Chaining them takes the square of their number.
    private const int MostCandidates = 96;

    // Chance changes the worth of a planting by about this share of the temperature.
    private const double Noise = 0.5;

    private const double EffortOfHole = 50 * Effort.Step;
    private const double EffortOfCandidate = 4 * Effort.Step;

    private readonly int periods = problem.Model.Periods;
    private readonly bool isCyclic = problem.Model.IsCyclic;
    private readonly Candidate[] candidates = new Candidate[MostCandidates];
    private ulong[] fitting = [];
    private double effort;

    /// <summary>Counts the work since the last time.</summary>
    public void CountWork()
    {
        WorkClock.Spend(effort);
        effort = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double temperature)
    {
        field.Preview();
        foreach (var bed in field.OpenBeds)
        {
            if (bed.Table is not { } table)
                continue;
            var filledUpTo = int.MinValue;
            foreach (var former in bed.FormerSowings)
            {
                if (former.Start < filledUpTo || bed.Has(former))
                    continue;
                var (first, end) = HoleAround(bed, former);
                FindFitting(bed, first, end);
                Sow(bed, Chain(table, Rate(table, first, end, Noise * temperature)));
                filledUpTo = end;
                effort += EffortOfHole;
            }
        }
    }

    // The periods in which to sow: those of a former planting, and what lies bare for as long before and after it.
    // In a cycle they may run into the next lap.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int End) HoleAround(Bed bed, Sowing former)
    {
        var duration = bed.FormerTable!.Tracer.Durations[former.Crop];
        var first = Math.Max(0, former.Start - duration);
        var end = former.Start + (2 * duration);
        return (first, Math.Min(end, isCyclic ? first + periods : periods));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFitting(Bed bed, int first, int end)
    {
        var sowable = bed.Table!.Tracer.SowableIn(first, end);
        if (fitting.Length < sowable.Length)
            fitting = new ulong[sowable.Length];
        var crops = fitting.AsSpan(0, sowable.Length);
        sowable.CopyTo(crops);
        bed.Table.Spacing.Strike(bed.Sowings, first, crops);
        foreach (var (neighbour, spacing) in bed.Neighbours)
            spacing.Strike(neighbour.Sowings, first, crops);
    }

    // Lists those that gain anything, and tells how many do.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Rate(ClassTable table, int first, int end, double noise)
    {
        var words = table.Tracer.Words;
        var count = 0;
        for (var period = first; period < end; period++)
        {
            for (var word = 0; word < words; word++)
            {
                for (var bits = fitting[((period - first) * words) + word]; bits != 0; bits &= bits - 1)
                {
                    var crop = (Tracer.WordBits * word) + BitOperations.TrailingZeroCount(bits);
                    var sowing = new Sowing(crop, period < periods ? period : period - periods);
                    var worth = field.WorthOf(table, sowing) + (noise * (dice.NextExponential() - 1));
                    effort += EffortOfCandidate;
                    if (!(worth > noise) || count == MostCandidates)
                        continue;
                    candidates[count] = new Candidate(sowing, period, period + table.Tracer.Durations[crop], worth);
                    count++;
                }
            }
        }

        return count;
    }

    // Gives each candidate the best chain of earlier ones that it may follow, and tells where the best of all ends.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Chain(ClassTable table, int count)
    {
        var all = candidates.AsSpan(0, count);
        var best = None;
        for (var i = 0; i < all.Length; i++)
        {
            var before = 0.0;
            for (var j = 0; j < i; j++)
            {
                if (all[j].End <= all[i].Start && all[j].Worth > before && MayFollow(table.Spacing, all[i].Sowing, j))
                {
                    before = all[j].Worth;
                    all[i].Previous = j;
                }
            }

            all[i].Worth += before;
            best = best == None || all[i].Worth > all[best].Worth ? i : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayFollow(Spacing spacing, Sowing sowing, int last)
    {
        while (last != None && !spacing.Clash(sowing, candidates[last].Sowing))
            last = candidates[last].Previous;
        return last == None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sow(Bed bed, int last)
    {
        for (; last != None; last = candidates[last].Previous)
            field.SowInPreview(bed, candidates[last].Sowing);
    }

    private record struct Candidate(Sowing Sowing, int Start, int End, double Worth)
    {
        public int Previous { get; set; } = None;
    }
}
