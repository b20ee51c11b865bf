using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics.Expressions;

internal sealed class ListOf(Location location, Expression[] items) : Expression(location, items)
{
    public override Value Evaluate(Place place) => Value.Of([.. Operands.Select(item => item.Evaluate(place))]);
}

internal sealed class MapOf(Location location, string[] keys, Expression[] values) : Expression(location, values)
{
    public override Value Evaluate(Place place)
    {
        var entries = Enumerable.Range(0, keys.Length).ToDictionary(i => keys[i], i => Operands[i].Evaluate(place));
        return Value.Of(new Map(entries, Default: null));
    }
}

internal sealed class RangeOf(Location location, Expression first, Expression last) : Expression(location, first, last)
{
    public override Value Evaluate(Place place) => Value.Range(first.Evaluate(place), last.Evaluate(place));
}

internal sealed class Indexing(Location location, Expression target, Expression key) : Expression(location, target, key)
{
    public override Value Evaluate(Place place)
    {
        var (collection, index) = (target.Evaluate(place), key.Evaluate(place));
        if (collection.Kind == ValueKind.List)
        {
            var items = collection.Items;
            var number = index.AsNumber(place.Farm, key.Location);
            var position = Conversions.Whole(number, 1, items.Length, "an index into this list", key.Location);
            return items[position - 1];
        }

        var map = collection.Content as Map ?? throw collection.IsNot("a list, map or table", target.Location);
        var name = index.Name ?? throw index.IsNot("a crop, season, text or number", key.Location);
        return map.Find(name) ?? throw new ModelException(ValueErrors.MissingKey(Location, name, map.Entries.Keys));
    }
}
