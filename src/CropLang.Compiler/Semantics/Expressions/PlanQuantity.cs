using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>A number that only a plan can give.</summary>
internal abstract class PlanQuantity(Location location) : Expression(location)
{
    public override bool DependsOnPlan => true;

    /// <summary>Those in an expression, in reading order.</summary>
    public static IEnumerable<PlanQuantity> In(Expression expression) => expression is PlanQuantity quantity
        ? [quantity]
        : expression.Operands.Where(operand => operand.DependsOnPlan).SelectMany(In);

    public override Value Evaluate(Place place) => Value.Of(place.Quantities!(this));
}

/// <summary>The area of the plots with a planting or a tree.</summary>
internal sealed class Land(Location location) : PlanQuantity(location);

/// <summary>The plan's objective, which only <c>expect</c> reads.</summary>
internal sealed class ObjectiveValue(Location location) : PlanQuantity(location);

/// <summary>A sum over the trees planted, of all kinds unless <paramref name="of"/> names some.</summary>
internal sealed class TreeSum(Location location, Expression term, IReadOnlyList<Tree>? of) : PlanQuantity(location)
{
    public Expression Term { get; } = term;

    public IReadOnlyList<Tree>? Of { get; } = of;

    public double ValueFor(Tree tree, Plot plot, IFarm farm)
    {
        var place = new Place(farm) { Tree = tree, Plot = plot };
        try
        {
            return Of?.Contains(tree) == false ? 0 : Term.Number(place);
        }
        catch (ModelException error)
        {
            throw place.Explain(error);
        }
    }
}

internal enum AggregateKind
{
    /// <summary>Counts a planting in the period of its sowing.</summary>
    Total,

    /// <summary>Counts a planting in each period in which it stands.</summary>
    Standing,

    /// <summary>Counts a planting in its last period.</summary>
    Harvested,
}

internal sealed class Aggregate(Location location, AggregateKind kind, Expression term, CropSet? of)
    : PlanQuantity(location)
{
    public AggregateKind Kind { get; } = kind;

    /// <summary>What is summed. It is evaluated at the place of each planting.</summary>
    public Expression Term { get; } = term;

    public CropSet? Of { get; } = of;
}
