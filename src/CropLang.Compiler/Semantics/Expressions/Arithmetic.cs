using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>
/// <c>+ - * / ^</c>. Sums and multiples of durations stay durations, so that they round up once, at the end.
/// </summary>
internal sealed class Arithmetic(Location location, Operator op, Expression left, Expression right)
    : Expression(location, left, right)
{
    public Operator Operator { get; } = op;

    public override Value Evaluate(Place place)
    {
        var (a, b) = (left.Evaluate(place), right.Evaluate(place));
        if ((a.Kind == ValueKind.Duration || b.Kind == ValueKind.Duration) && OnDurations(a, b) is { } duration)
            return Value.Of(duration);

        var (x, y) = (a.AsNumber(place.Farm, left.Location), b.AsNumber(place.Farm, right.Location));
        var result = Operator switch
        {
            Operator.Add => x + y,
            Operator.Subtract => x - y,
            Operator.Multiply => x * y,
            Operator.Divide => x / y,
            _ => Math.Pow(x, y),
        };
        return Numbers.IsFinite(result) ? Value.Of(result) : throw new ModelException(ValueErrors.NotFinite(Location));
    }

    private Duration? OnDurations(Value a, Value b) => (Operator, a.AsDuration(), b.AsDuration()) switch
    {
        (Operator.Add, { } x, { } y) => x.Plus(y),
        (Operator.Subtract, { } x, { } y) => x.Plus(y.Times(-1)),
        (Operator.Multiply, { } x, _) when b.Kind == ValueKind.Number => x.Times(b.Number),
        (Operator.Multiply, _, { } y) when a.Kind == ValueKind.Number => y.Times(a.Number),
        (Operator.Divide, { } x, _) when b.Kind == ValueKind.Number && b.Number != 0 => x.Times(1 / b.Number),
        _ => null,
    };
}

internal sealed class WithUnit(Location location, Expression amount, string unit) : Expression(location, amount)
{
    public override Value Evaluate(Place place)
    {
        var value = amount.Evaluate(place);
        return value.Kind == ValueKind.Number
            ? Value.Of(Duration.Of(value.Number, unit))
            : throw value.IsNot("a number", amount.Location);
    }
}

internal sealed class FunctionCall(Location location, string name, Expression[] arguments)
    : Expression(location, arguments)
{
    public static IReadOnlyList<string> Names { get; } = ["min", "max", "abs", "floor", "ceil", "round"];

    public override Value Evaluate(Place place)
    {
        if (name is "min" or "max")
            return Value.Of(Extreme(place));

        var x = Operands[0].Number(place);
        return Value.Of(0.0 + name switch
        {
            "abs" => Math.Abs(x),
            "floor" => Math.Floor(x + Numbers.Epsilon),
            "ceil" => Math.Ceiling(x - Numbers.Epsilon),
            _ => Math.Sign(x) * Math.Floor(Math.Abs(x) + 0.5 + Numbers.Epsilon),
        });
    }

    private double Extreme(Place place)
    {
        IEnumerable<double> NumbersIn(Expression argument) =>
            argument.Evaluate(place).Flatten().Select(item => item.AsNumber(place.Farm, argument.Location));
        var numbers = Operands.SelectMany(NumbersIn).ToList();
        if (numbers.Count == 0)
            throw new ModelException(ValueErrors.WrongKind(Location, "a number", "an empty list"));
        return name == "min" ? numbers.Min() : numbers.Max();
    }
}
