using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The places at which a class's latest cheapest cycles were cut. While prices move little, the next one is most
/// often cut at one of them, and to try these alone takes a lap or two instead of a dozen.
/// </summary>
internal sealed class RecentEntries(CropSequenceGraph graph)
{
    public const int Most = 8;

    private readonly List<Entry> latestLast = [];

    /// <summary>In the order of their layers.</summary>
    public Entry[] Entries { get; private set; } = [];

    public void Add(Entry winner)
    {
        var isKnown = latestLast.Remove(winner);
        latestLast.Add(winner);
        if (isKnown)
            return;
        if (latestLast.Count > Most)
            latestLast.RemoveAt(0);
        Entries = [.. latestLast.OrderBy(entry => graph.LayerOf[entry.Source])];
    }
}
