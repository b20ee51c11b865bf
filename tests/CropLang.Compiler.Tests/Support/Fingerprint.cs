using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace CropLang.Tests.Support;

internal static class Fingerprint
{
    /// <summary>A hash of all that the solver is given.</summary>
    public static string Of(CropModel model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Numbers<T>(params T[] values)
            where T : struct => hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        void Words(FormattableString words) => hash.AppendData(Encoding.UTF8.GetBytes(words.ToString(CultureInfo.InvariantCulture) + "\n"));

        var lowered = model.Lowered;
        Words($"{model.Title} {lowered.Periods} {lowered.IsCyclic} {lowered.FixedCost} {string.Join(' ', model.Bound.Crops.Select(crop => crop.Name))}");
        foreach (var graph in lowered.Graphs)
        {
            Numbers(graph.Arcs);
            Numbers([.. graph.Moves.SelectMany(move => move.Context.States.Concat([move.Crop, move.Start, move.Duration, move.Context.Previous, move.Context.Precrop]))]);
        }

        foreach (var plots in lowered.Classes)
        {
            Words($"{string.Join(' ', plots.Plots.Select(plot => plot.Name))} {plots.Count}");
            Numbers(plots.Start.Entries);
            Numbers([.. plots.Costs, .. plots.Terms.Values]);
            Numbers([.. plots.Terms.Starts, .. plots.Terms.Rows]);
        }

        foreach (var row in lowered.Rows)
            Words($"{row.Lower} {row.Upper} {row.Label} {row.Weight}");
        foreach (var trees in lowered.Layout?.TreeClasses ?? [])
            Words($"{trees.Cost} {trees.Count} {string.Join(' ', trees.Terms)}");
        Numbers([.. lowered.Layout?.Sites.SelectMany(site => site.Clashes.Append(site.Cell)) ?? []]);
        Numbers([.. lowered.Layout?.Sites.SelectMany(site => site.Covers.SelectMany(reach => new[] { (ulong)reach.Index, reach.Cover })) ?? []]);
        Numbers([.. lowered.Channels.SelectMany(channel => channel.Offsets.Concat(channel.Lengths))]);
        Numbers([.. lowered.Conflicts.SelectMany(conflict => conflict.Occupants)]);
        return Convert.ToHexString(hash.GetHashAndReset());
    }
}
