using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Lowering;

/// <summary>An expression, with the crop at hand when it is evaluated.</summary>
internal readonly record struct Reading(Expression Expression, Crop Crop);

/// <summary>
/// Finds out how finely expressions read one part of their place. If the model only ever asks whether
/// <c>previous is fallow</c>, a graph need not remember which crop it was; if it only asks whether
/// <c>soil is "clay"</c>, all other plots share a graph.
/// </summary>
internal sealed class Readings
{
    private readonly BoundModel model;
    private readonly Dictionary<Expression, PlaceParts> known = [];
    private readonly Dictionary<(string Name, PlaceParts Owner), PlaceParts> attributeParts = [];
    private readonly ILookup<string, Expression> plotBodies;

    public Readings(BoundModel model)
    {
        this.model = model;
        var ofCrops = model.Crops
            .SelectMany(crop => crop.Attributes)
            .Select(pair => (pair.Key, Owner: PlaceParts.Crop, Body: pair.Value.Value));
        var ofPlots = model.Plots
            .SelectMany(plot => plot.Attributes)
            .Select(pair => (pair.Key, Owner: PlaceParts.Plot, Body: pair.Value.Value));
        var bodies = ofCrops.Concat(ofPlots).Where(attribute => attribute.Body is not Constant).Distinct().ToList();
        plotBodies = bodies
            .Where(attribute => attribute.Owner == PlaceParts.Plot)
            .ToLookup(attribute => attribute.Key, attribute => attribute.Body);

        // Attributes read attributes, even in a ring, so this runs to a fixed point.
        for (var changed = true; changed;)
        {
            changed = false;
            known.Clear();
            foreach (var (name, owner, body) in bodies)
            {
                var before = AttributeParts(name, owner);
                var after = before | (PartsOf(body) & ~owner);
                attributeParts[(name, owner)] = after;
                changed |= before != after;
            }
        }
    }

    public PlaceParts PartsOf(Expression expression)
    {
        if (known.TryGetValue(expression, out var parts))
            return parts;
        parts = expression switch
        {
            PlaceName { Part: PlaceParts.Year } => PlaceParts.Period,
            PlaceName name => name.Part,
            StateName => PlaceParts.States,
            ZoneName => PlaceParts.Zones | PlaceParts.Period,
            AttributeAccess access =>
                AttributeParts(access.Name, PlaceParts.Crop) | AttributeParts(access.Name, PlaceParts.Plot),
            _ => PlaceParts.None,
        };
        parts = expression.Operands.Aggregate(parts, (all, operand) => all | PartsOf(operand));
        known[expression] = parts;
        return parts;
    }

    /// <summary>The states that any of the readings depends on.</summary>
    public bool[] StatesIn(IEnumerable<Reading> readings) => Flags(
        model.States.Count, Probes(readings, PlaceParts.States).Select(probe => ((StateName)probe.Expression).Index));

    /// <summary>The zones that any of the readings depends on.</summary>
    public bool[] ZonesIn(IEnumerable<Reading> readings) => Flags(
        model.Zones.Count, Probes(readings, PlaceParts.Zones).Select(probe => ((ZoneName)probe.Expression).Index));

    /// <summary>
    /// For each crop, the first one that the readings cannot tell from it as <c>previous</c> or as <c>precrop</c>.
    /// </summary>
    public int[] AlikeCrops(IEnumerable<Reading> readings, PlaceParts part) =>
        FirstAlike(Probes(readings, part), model.Crops.Count, (place, i) =>
        {
            place.Precrop = model.Crops[i];
            place.Previous = model.Crops[i];
        });

    /// <summary>For each plot, the first one that the readings cannot tell from it.</summary>
    public int[] AlikePlots(IEnumerable<Reading> readings) =>
        FirstAlike(Probes(readings, PlaceParts.Plot), model.Plots.Count, (place, i) => place.Plot = model.Plots[i]);

    private static bool[] Flags(int count, IEnumerable<int> set)
    {
        var flags = new bool[count];
        foreach (var index in set)
            flags[index] = true;
        return flags;
    }

    private PlaceParts AttributeParts(string name, PlaceParts owner) =>
        attributeParts.TryGetValue((name, owner), out var parts) ? parts : PlaceParts.None;

    // The largest subexpressions that read the part and, beside it, only the crop at hand.
    private List<Reading> Probes(IEnumerable<Reading> readings, PlaceParts part)
    {
        var probes = new List<Reading>();
        var seen = new HashSet<Reading>();
        var pending = new Stack<Reading>(readings);
        while (pending.Count > 0)
        {
            var (expression, crop) = pending.Pop();
            var parts = PartsOf(expression);
            if ((parts & part) == 0 || !seen.Add(new Reading(expression, crop)))
                continue;
            var isProbe = part is PlaceParts.States or PlaceParts.Zones
                ? expression is StateName or ZoneName
                : (parts & ~(part | PlaceParts.Crop)) == 0;
            if (isProbe)
            {
                probes.Add(new Reading(expression, crop));
                continue;
            }

            var operands = expression.Operands.Select(operand => new Reading(operand, crop));
            foreach (var inner in operands.Concat(Bodies(expression, crop)))
                pending.Push(inner);
        }

        return probes;
    }

    private IEnumerable<Reading> Bodies(Expression expression, Crop crop)
    {
        if (expression is not AttributeAccess access)
            return [];
        var owners = access.Owner is PlaceName { Part: PlaceParts.Crop } ? [crop] : model.Crops;
        return owners
            .Where(owner => owner.Attributes.ContainsKey(access.Name))
            .Select(owner => new Reading(owner.Attributes[access.Name].Value, owner))
            .Concat(plotBodies[access.Name].Select(body => new Reading(body, crop)));
    }

    private int[] FirstAlike(List<Reading> probes, int count, Action<Place, int> set)
    {
        var alike = new int[count];
        var first = new Dictionary<Value[], int>(ArrayComparer<Value>.Instance);
        var place = new Place(model);
        for (var i = 0; i < count; i++)
        {
            set(place, i);
            Value[] seen = [.. probes.Select(probe => Observe(probe, place))];
            if (!first.TryGetValue(seen, out alike[i]))
            {
                alike[i] = i;
                first.Add(seen, i);
            }
        }

        return alike;
    }

    // An error is one more outcome: it is reported only if a move that exists meets it.
    private static Value Observe(Reading probe, Place place)
    {
        place.Crop = probe.Crop;
        try
        {
            return probe.Expression.Evaluate(place) is { Kind: not ValueKind.Missing } value ? value : default;
        }
        catch (ModelException)
        {
            return new Value(ValueKind.Missing, 1, null);
        }
    }
}
