using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Semantics;

/// <summary>A statement that a plan can break.</summary>
internal abstract record Rule(Location Location)
{
    /// <summary>What each breach costs under <c>prefer</c>; otherwise infinite.</summary>
    public double Weight { get; init; } = double.PositiveInfinity;

    public bool IsSoft => !double.IsInfinity(Weight);
}

/// <summary>
/// An integer that each plot carries through its rotation. The first transition whose condition holds, or has none,
/// applies.
/// </summary>
internal sealed record State(
    Location Location,
    string Name,
    int Low,
    int High,
    IReadOnlyList<(Expression? Condition, Expression Value)> Transitions)
    : Rule(Location)
{
    /// <summary>Whether it stops at the ends of its range, and so bars no move.</summary>
    public bool Saturates { get; init; }

    /// <summary>The value after the planting or fallow period at a place. It may lie outside the range.</summary>
    public int Next(Place place, int current)
    {
        foreach (var (condition, value) in Transitions)
        {
            if (condition is null || condition.Truth(place))
            {
                var (number, at) = (value.Number(place), value.Location);
                var next = Conversions.Whole(number, -int.MaxValue, int.MaxValue, $"the state '{Name}'", at);
                return Saturates ? Math.Max(Low, Math.Min(High, next)) : next;
            }
        }

        return current;
    }
}

internal sealed record ForbidRule(Location Location, CropSet Crops, Expression Condition) : Rule(Location);

/// <summary>
/// Every crop of <paramref name="From"/> with every crop of <paramref name="To"/>. A rule on the same attribute has one
/// for each value.
/// </summary>
internal sealed record CropPairing(CropSet From, CropSet To);

/// <summary>
/// A least distance between plantings. <paramref name="Duration"/> reads the earlier crop and the plot.
/// </summary>
internal sealed record WaitRule(Location Location, IReadOnlyList<CropPairing> Pairings, Expression Duration)
    : Rule(Location)
{
    public int PeriodsAfter(Crop earlier, Plot plot, IFarm farm)
    {
        var place = new Place(farm) { Crop = earlier, Plot = plot };
        return Duration.Evaluate(place).AsPeriods(farm, 0, "a wait", Duration.Location);
    }
}

internal sealed record IncludeRule(Location Location, CropSet Crops) : Rule(Location);

internal sealed record IncludeFallowRule(Location Location, int Periods) : Rule(Location);

internal sealed record SeparateRule(Location Location, IReadOnlyList<CropPairing> Pairings) : Rule(Location);

/// <summary>
/// A <c>require</c> or a <c>demand</c>: a chain of sides with a comparison between each two, in every slice.
/// </summary>
internal sealed record Requirement(
    Location Location,
    IReadOnlyList<Expression> Sides,
    IReadOnlyList<Operator> Comparisons,
    IReadOnlyList<Slice> Slices,
    bool IsDemand)
    : Rule(Location);

internal sealed record Objective(Location Location, bool Maximize, Expression Value);
