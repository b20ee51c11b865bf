using CropLang.Solver.Model;

namespace CropLang.Solver.Clusters;

/// <summary>
/// What the crops of one plot take up while they stand, of at most 64 conflicts between plots. Crops that take up the
/// same form a group.
/// </summary>
internal sealed class Occupancy
{
    public Occupancy(Problem problem, int plotClass, int[] conflicts, double[] multipliers)
    {
        var periods = problem.Model.Periods;
        var crops = problem.Classes[plotClass].Graph.Moves.Select(move => move.Crop).DefaultIfEmpty().Max() + 1;
        var byCrop = new ulong[crops];
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            var bit = Array.IndexOf(conflicts, conflict);
            if (bit < 0)
                continue;
            var lengths = problem.Model.Channels[channel].Lengths;
            for (var crop = 0; crop < crops; crop++)
                byCrop[crop] |= lengths[crop] > 0 ? 1UL << bit : 0;
        }

        Takes = [.. byCrop.Prepend(0UL).Distinct()];
        GroupOf = [.. byCrop.Select(takes => Array.IndexOf(Takes, takes))];
        Prices = [.. Takes.Select(_ => new double[periods])];
        foreach (var (group, takes) in Takes.Index())
        {
            for (var rest = takes; rest != 0; rest &= rest - 1)
            {
                var conflict = conflicts[ulong.TrailingZeroCount(rest)];
                for (var t = 0; t < periods; t++)
                    Prices[group][t] += multipliers[(conflict * periods) + t];
            }
        }
    }

    /// <summary>By crop. Group 0 takes up nothing.</summary>
    public int[] GroupOf { get; }

    /// <summary>By group.</summary>
    public ulong[] Takes { get; }

    /// <summary>By group and period, from 0.</summary>
    public double[][] Prices { get; }
}
