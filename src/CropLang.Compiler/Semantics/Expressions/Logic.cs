using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Semantics.Expressions;

internal sealed class Negation(Location location, Expression operand) : Expression(location, operand)
{
    public override Value Evaluate(Place place) => Value.Of(!operand.Truth(place));
}

internal sealed class Connective(Location location, bool isAnd, Expression left, Expression right)
    : Expression(location, left, right)
{
    public override Value Evaluate(Place place) =>
        Value.Of(isAnd ? left.Truth(place) && right.Truth(place) : left.Truth(place) || right.Truth(place));
}

internal sealed class Ordering(Location location, Operator op, Expression left, Expression right)
    : Expression(location, left, right)
{
    public override Value Evaluate(Place place)
    {
        var order = Numbers.Compare(left.Number(place), right.Number(place));
        return Value.Of(op switch
        {
            Operator.Less => order < 0,
            Operator.LessOrEqual => order <= 0,
            Operator.Greater => order > 0,
            _ => order >= 0,
        });
    }
}

/// <summary><c>is</c>: numbers by value, all else by name. A missing attribute is nothing.</summary>
internal sealed class Identity(Location location, Expression left, Expression right) : Expression(location, left, right)
{
    public static bool Holds(Value a, Value b, IFarm farm, Location at)
    {
        if (a.Kind == ValueKind.Missing || b.Kind == ValueKind.Missing)
            return false;
        if (a.Kind >= ValueKind.Range || b.Kind >= ValueKind.Range)
        {
            const string Hint = "for a list, a group or a range, write 'in'";
            throw new ModelException(ValueErrors.BadComparison(at, "'is' compares single values", Hint));
        }

        if (IsNumeric(a) && IsNumeric(b))
            return Numbers.Compare(a.AsNumber(farm, at), b.AsNumber(farm, at)) == 0;
        return a.Name == b.Name || IsSpeltBy(a, b) || IsSpeltBy(b, a);
    }

    public override Value Evaluate(Place place) =>
        Value.Of(Holds(left.Evaluate(place), right.Evaluate(place), place.Farm, Location));

    private static bool IsNumeric(Value value) =>
        value.Kind is ValueKind.Number or ValueKind.Month or ValueKind.Duration;

    // A table's cell 01 is the number 1, and is still the text "01".
    private static bool IsSpeltBy(Value number, Value text) =>
        number.Kind == ValueKind.Number && text.Name is { } name && Map.KeyOf(name) == number.Name;
}

/// <summary>
/// <c>in</c>: among the items of a list, within a range, or a key of a map. <c>period in</c> takes any PERIODS.
/// </summary>
internal sealed class Membership(Location location, Expression item, Expression collection)
    : Expression(location, item, collection)
{
    public static bool Holds(Value item, Value collection, IFarm farm, Location at) => collection.Kind switch
    {
        _ when item.Kind == ValueKind.Missing => false,
        ValueKind.List => collection.Items.Any(member => Holds(item, member, farm, at)),
        ValueKind.Map => item.Name is { } name && ((Map)collection.Content!).Entries.ContainsKey(Map.KeyOf(name)),
        ValueKind.Range => InRange(item, collection.Items[0], collection.Items[1], farm, at),
        _ => Identity.Holds(item, collection, farm, at),
    };

    public override Value Evaluate(Place place)
    {
        var (value, set) = (item.Evaluate(place), collection.Evaluate(place));
        return Value.Of(item is PlaceName { Name: "period" } && set.Kind is not (ValueKind.Missing or ValueKind.Map)
            ? place.Farm.Calendar.Contains(set, place.Period, collection.Location)
            : Holds(value, set, place.Farm, Location));
    }

    private static bool InRange(Value item, Value first, Value last, IFarm farm, Location at)
    {
        if (first.Kind is ValueKind.Number or ValueKind.Duration)
        {
            var number = item.AsNumber(farm, at);
            return Numbers.Compare(first.AsNumber(farm, at), number) <= 0
                && Numbers.Compare(number, last.AsNumber(farm, at)) <= 0;
        }

        var round = farm.Calendar.RoundOf(first, last, at);
        return round.Contains(item.Name)
            ? PeriodSets.InRound(round, first.Name!, last.Name!, item.Name!)
            : throw item.IsNot(ReferenceEquals(round, Calendar.Months) ? "a month" : "a season", at);
    }
}
