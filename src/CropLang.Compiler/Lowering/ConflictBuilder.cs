using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>Lowers <c>separate</c> rules, and the <c>wait</c> rules that are not in the graph, to conflicts.</summary>
internal sealed class ConflictBuilder(BoundModel model, IReadOnlyList<ClassDraft> classes)
{
    private readonly Interner<int[]> channels = new(ArrayComparer<int>.Instance);
    private readonly HashSet<Occupant[]> seen = new(ArrayComparer<Occupant>.Instance);
    private readonly List<Conflict> conflicts = [];

    // A plot with neighbours shares no class. Among trees it has one for each cover, and at most one of them is in use.
    private readonly ILookup<int, int> classesOf =
        Enumerable.Range(0, classes.Count).ToLookup(c => classes[c].Plot.Index);

    private IReadOnlyList<int[]>? cliques;

    public IReadOnlyList<Conflict> Conflicts => conflicts;

    public IReadOnlyList<Channel> Channels => [.. channels.Items
        .Select(key => new Channel([.. key.Take(model.Crops.Count)], [.. key.Skip(model.Crops.Count)]))];

    private int Periods => model.Calendar.Periods;

    /// <summary>Whether both sides of a pairing have a crop.</summary>
    public static bool PairsCrops(CropPairing pairing) => pairing.From.Members.Count * pairing.To.Members.Count > 0;

    public void Add(SeparateRule rule)
    {
        foreach (var (from, to) in rule.Pairings.Where(PairsCrops))
        {
            cliques ??= Cliques.Maximal([.. model.Facts.Select(NeighboursOf)]);
            var shared = new CropSet(from.Members.Where(to.Contains));
            var (one, other, both) = (Standing(from), Standing(to), Standing(shared));
            foreach (var clique in cliques)
            {
                // A crop of both sets conflicts with all the rest, so the clique's other plots join in with those.
                var pairs = one == other
                    ? [(clique[0], clique[1])]
                    : clique.SelectMany(p => clique.Where(q => q != p).Select(q => (p, q)));
                foreach (var (p, q) in pairs)
                {
                    int ChannelOn(int plot) => plot == p ? one : plot == q ? other : both;
                    Add(rule, clique.SelectMany(plot => classesOf[plot].Select(c => new Occupant(c, ChannelOn(plot)))));
                }
            }
        }
    }

    public void Add(WaitRule rule)
    {
        for (var c = 0; c < classes.Count; c++)
        {
            if (classes[c].Count is null)
                continue;
            var plot = classes[c].Plot;
            foreach (var (from, to) in rule.Pairings.Where(PairsCrops))
            {
                int WaitAfter(Crop crop) => Math.Min(Periods, rule.PeriodsAfter(crop, plot, model));
                var waits = from.Members.ToDictionary(crop => crop, WaitAfter);
                if (waits.Values.Max() == 0)
                    continue;
                if (from.Members.SequenceEqual(to.Members))
                {
                    // Each planting takes up its wait too, and no two may overlap.
                    var withWait = ChannelOf(from, crop => (0, Math.Min(Periods, crop.Duration + waits[crop])));
                    Add(rule, [new Occupant(c, withWait)]);
                    continue;
                }

                // The waits of two earlier plantings may overlap. Pieces no longer than the shortest of them cannot.
                var (piece, sowing) = (from.Members.Min(crop => crop.Duration), ChannelOf(to, _ => (0, 1)));
                for (var passed = 0; passed < waits.Values.Max(); passed += piece)
                {
                    var waiting =
                        ChannelOf(from, crop => (crop.Duration + passed, Math.Min(piece, waits[crop] - passed)));
                    Add(rule, [new Occupant(c, waiting), new Occupant(c, sowing)]);
                }
            }
        }
    }

    private static HashSet<int> NeighboursOf(PlotFacts facts) => [.. facts.Neighbours.Select(plot => plot.Index)];

    private int Standing(CropSet crops) => ChannelOf(crops, crop => (0, crop.Duration));

    // -1 for a channel that nothing takes up.
    private int ChannelOf(CropSet crops, Func<Crop, (int Offset, int Length)> span)
    {
        var key = new int[2 * model.Crops.Count];
        foreach (var crop in crops.Members)
        {
            if (span(crop) is (var offset, > 0 and var length))
                (key[crop.Index], key[model.Crops.Count + crop.Index]) = (offset, Math.Min(Periods, length));
        }

        return key.Any(number => number > 0) ? channels.Add(key) : -1;
    }

    private void Add(Rule rule, IEnumerable<Occupant> occupants)
    {
        Occupant[] present = [.. occupants.Where(occupant => occupant.Channel >= 0)];
        if ((rule is WaitRule || present.Length > 1) && seen.Add(present))
            conflicts.Add(new Conflict(rule, present));
    }
}
