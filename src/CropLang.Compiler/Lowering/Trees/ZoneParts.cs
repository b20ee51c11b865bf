using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering.Trees;

/// <summary>
/// Cuts the zones that the model reads into parts: the periods of a zone that every <c>zone</c> line covers all or none
/// of. What lies over a cell, its cover, is then a set of parts, one bit for each.
/// </summary>
internal sealed class ZoneParts
{
    private const int MostParts = 64;

    // By zone and period: the bit of its part, or 0.
    private readonly ulong[][] bits;

    public ZoneParts(BoundModel model, bool[] isRead)
    {
        var patches = model.Trees.SelectMany(tree => tree.Spread.Patches).ToList();
        var parts = new Interner<int[]>(ArrayComparer<int>.Instance);
        ulong Bit(int zone, int t)
        {
            int[] lines = [.. Enumerable.Range(0, patches.Count)
                .Where(line => patches[line].Zone == zone && patches[line].Periods[t])];
            if (!isRead[zone] || lines.Length == 0)
                return 0;
            var part = parts.Add(lines);
            if (part < MostParts)
                return 1UL << part;
            throw new ModelException(SizeErrors.TooLarge(
                model.Trees[0].Location,
                "different spells of zones",
                MostParts,
                "let more of the zones begin and end together"));
        }

        var periods = Enumerable.Range(0, model.Calendar.Periods);
        bits = [.. model.Zones.Select((_, zone) => periods.Select(t => Bit(zone, t)).ToArray())];
    }

    public static ulong Union(IEnumerable<ulong> covers) => covers.Aggregate(0UL, (all, cover) => all | cover);

    public ulong Of(ZonePatch patch) => Union(bits[patch.Zone].Where((_, t) => patch.Periods[t]));

    /// <summary>All the parts of some zones.</summary>
    public ulong Of(bool[] zones) => Union(bits.Where((_, zone) => zones[zone]).SelectMany(byPeriod => byPeriod));

    /// <summary>A cover as <see cref="Place.Zones"/>.</summary>
    public bool[][] Spell(ulong cover) =>
        [.. bits.Select(byPeriod => byPeriod.Select(bit => (bit & cover) != 0).ToArray())];
}
