using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>A number that only a plan can give.</summary>
internal abstract class PlanQuantity(Location location) : Expression(location)
{
    public override bool DependsOnPlan => true;

    /// <summary>Those in an expression, in reading order.</summary>
    public static IEnumerable<PlanQuantity> In(Expression expression) =>
        expression is PlanQuantity quantity ? [quantity] : expression.Operands.Where(operand => operand.DependsOnPlan).SelectMany(In);

    public override Value Evaluate(Place place) => Value.Of(place.Quantities!(this));
}

/// <summary>The area of the plots with a planting.</summary>
internal sealed class Land(Location location) : PlanQuantity(location);

internal enum AggregateKind
{
    /// <summary>Counts a planting in the period of its sowing.</summary>
    Total,

    /// <summary>Counts a planting in each period in which it stands.</summary>
    Standing,

    /// <summary>Counts a planting in its last period.</summary>
    Harvested,
}

internal sealed class Aggregate(Location location, AggregateKind kind, Expression term, CropSet? of) : PlanQuantity(location)
{
    public AggregateKind Kind { get; } = kind;

    /// <summary>What is summed. It is evaluated at the place of each planting.</summary>
    public Expression Term { get; } = term;

    public CropSet? Of { get; } = of;
}
