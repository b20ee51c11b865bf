using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>An expression whose names are resolved.</summary>
internal abstract class Expression(Location location, params Expression[] operands)
{
    public Location Location { get; } = location;

    /// <summary>What is evaluated at the same place as this expression.</summary>
    public IReadOnlyList<Expression> Operands { get; } = operands;

    /// <summary>Whether an aggregate or <c>land</c> stands in it.</summary>
    public virtual bool DependsOnPlan { get; } = operands.Any(operand => operand.DependsOnPlan);

    /// <summary>The levels of operands below and including this one.</summary>
    public int Height { get; } = 1 + operands.Select(operand => operand.Height).DefaultIfEmpty().Max();

    public abstract Value Evaluate(Place place);

    public double Number(Place place) => Evaluate(place).AsNumber(place.Farm, Location);

    public bool Truth(Place place) => Evaluate(place).AsTruth(Location);
}

internal sealed class Constant(Location location, Value value) : Expression(location)
{
    public Value Value { get; } = value;

    public override Value Evaluate(Place place) => Value;
}

internal sealed class Conditional(Location location, Expression condition, Expression then, Expression otherwise)
    : Expression(location, condition, then, otherwise)
{
    public Expression Branch(Place place) => condition.Truth(place) ? then : otherwise;

    public override Value Evaluate(Place place) => Branch(place).Evaluate(place);
}
